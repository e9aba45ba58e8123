/** The module and all that it imports, bundled into the text of one script. See vite.config.ts. */
declare module "*?script" {
  const script: string;
  export default script;
}

/** The version in package.json. */
declare const DYNPLANE_VERSION: string;
