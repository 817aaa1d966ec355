// The status bar item that shows the jobs, and the list in which one can be cancelled.

import * as vscode from "vscode";

import type { Job } from "./protocol";

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("jobs", vscode.StatusBarAlignment.Left);
  private jobs: Job[] = [];
  /** What the first job was last doing. */
  private latest?: { job: number; activity: string };

  constructor() {
    this.item.name = "Lasker";
    this.item.command = "lasker.showJobs";
  }

  show(jobs: Job[]): void {
    this.jobs = jobs;
    const [first, ...others] = jobs;
    const activity = first && first.job === this.latest?.job && this.latest.activity ? `: ${this.latest.activity}` : "";
    const more = others.length > 0 ? ` (+${others.length})` : "";
    this.item.text = first ? `$(loading~spin) ${first.title}${activity}${more}` : "Lasker";
    this.item.tooltip = first ? "Click to cancel a job" : "Lasker has no running jobs";
    this.item.show();
  }

  advance(step: { job: number; activity: string }): void {
    if (step.job === this.jobs[0]?.job) {
      this.latest = step;
      this.show(this.jobs);
    }
  }

  async pickJobToCancel(): Promise<void> {
    if (this.jobs.length === 0) {
      void vscode.window.showInformationMessage("Lasker has no running jobs.");
      return;
    }
    const items = this.jobs.map(({ job, title, uri, state }) => ({
      label: title,
      description: `${state} · ${vscode.workspace.asRelativePath(vscode.Uri.parse(uri).fsPath)}`,
      job,
    }));
    const picked = await vscode.window.showQuickPick(items, { title: "Cancel a job" });
    if (picked) {
      await vscode.commands.executeCommand("lasker.cancel", { job: picked.job });
    }
  }

  dispose(): void {
    this.item.dispose();
  }
}
