# Both commands use every core by themselves, so one process gets all the files.
- id: polar-fmt
  name: polar-fmt
  description: Format Polarity files.
  entry: polar-fmt --force-exclude
  language: rust
  files: \.pol$
  require_serial: true

# A change can break a file that imports the changed one, so this checks the whole repository.
- id: polar-check
  name: polar check
  description: Type-check Polarity files.
  entry: polar check --force-exclude
  language: rust
  files: (\.pol|(^|/)polar\.toml)$
  pass_filenames: false
