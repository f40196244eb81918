import "./prelude.js";
import { App } from "./app.js";

new App().start();
