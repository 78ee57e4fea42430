/** The WebAssembly module, gzipped and in base64. scripts/build-web writes it. */
declare const code: string;
export default code;
