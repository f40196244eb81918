/** The worker that simulates and draws, so that the page's own thread stays free. */
import type { Request } from "../shared/protocol.js";
import { Player } from "./player.js";

let player: Player | undefined;

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.type === "start") player = new Player(data.canvas, (reply) => postMessage(reply));
  else player?.handle(data);
});
