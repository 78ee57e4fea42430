/** worker.ts and all that it imports, as one script. scripts/build-web writes it. */
declare const code: string;
export default code;
