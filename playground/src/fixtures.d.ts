/** The bundler turns an imported program into its text. */
declare module "*.pol" {
  const text: string;
  export default text;
}
