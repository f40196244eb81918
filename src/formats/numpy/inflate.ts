/** A module of its own, so that only a compressed archive loads the library. */
export { Inflate } from "fflate";
