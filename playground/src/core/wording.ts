/** The page has no flags and no `polar.toml`, so advice to use them would mislead. */
export function withoutSettingsHelp(message: string): string {
  return message.replace(/\nhelp: .*`(--[a-z][a-z-]*|polar\.toml)`.*/g, "");
}
