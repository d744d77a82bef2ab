const LEAST_SECONDS = 10;
const MOST_SECONDS = 600;

/** How long to wait for a reply. A slow subject is not a hung one, so the limit grows with its slowest reply. */
export class Patience {
  private slowest = 0;
  private mostAgents = 20;
  private startUp = 0.25;

  /** `fixedSeconds` overrides the estimate. */
  constructor(private readonly fixedSeconds?: number) {}

  record(agents: number, seconds: number, isFirst: boolean): void {
    if (isFirst) this.startUp = Math.max(this.startUp, seconds);
    else this.slowest = Math.max(this.slowest, seconds);
    this.mostAgents = Math.max(this.mostAgents, agents);
  }

  /** Long enough to call the silence a hang. */
  full(agents: number): number {
    const growth = Math.max(1, agents / this.mostAgents) ** 3;
    return (
      this.fixedSeconds ??
      Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, 40 * this.slowest * growth + 3 * this.startUp))
    );
  }

  /** Long enough to suspect a hang, while shrinking one. The result is confirmed with the full limit. */
  hasty(agents: number, isFirst: boolean): number {
    return Math.min(this.full(agents), 0.15 + 5 * this.slowest + (isFirst ? 2 * this.startUp : 0));
  }
}
