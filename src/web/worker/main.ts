/** The worker that simulates and draws, so that the page's own thread stays free. */
import type { Request } from "../shared/protocol.js";
import { Player } from "./player.js";

const player = new Player((reply) => postMessage(reply));
addEventListener("message", ({ data }: MessageEvent<Request>) => player.handle(data));
