// The script is a module of its own, so that it is read only when threads are wanted.
export { default } from "./worker.ts?script";
