// The built extension in real VS Code, in a trusted workspace of two folders. editors/test runs this.
// The suites share one VS Code, since starting it is what takes longest.
import { after, afterEach, before, describe } from "node:test";

import { answers } from "./suites/answers.mjs";
import { clients } from "./suites/clients.mjs";
import { scripts } from "./suites/scripts.mjs";
import { typing } from "./suites/typing.mjs";
import { Workbench } from "./workbench.mjs";

const SETTINGS = { "lasker.automaticBudget": 3, "lasker.libraryPaths": ["shelf"], "lasker.server.log": "info" };

describe("in a trusted workspace", () => {
  const bench = new Workbench();
  before(() => bench.start({ settings: SETTINGS, twoFolders: true }));
  afterEach((test) => bench.tidy(test.name));
  after(() => bench.stop());

  for (const suite of [typing, answers, scripts, clients]) {
    suite(bench);
  }
});
