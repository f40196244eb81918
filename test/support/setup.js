// Runs before each file of tests.
import { afterAll } from "vitest";
import { removeWorkspaces } from "./cli.js";

afterAll(removeWorkspaces);
