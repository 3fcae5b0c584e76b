/** The bundlers load a model file as its text. */
declare module "*.epi" {
  const text: string;
  export default text;
}
