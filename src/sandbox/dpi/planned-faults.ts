import type { DpiPath, Zone } from '../../dpi/types.js';
import { FAULTS, type FaultName, takeFault } from '../faults.js';
import type { SandboxState } from '../sandbox-state.js';

/** Latency goes along with any other fault. */
const isFailure = (fault: FaultName): boolean => fault !== 'latency' && FAULTS[fault].kind === 'failure';

/** The faults of one call: the oldest failure that waits for it, and each reply variant that its reply can show. */
export class PlannedFaults {
  readonly played: FaultName[] = [];
  readonly failure?: FaultName;
  private delayMs = 0;
  private readonly onFirstPage: boolean;
  private readonly listing: string;

  constructor(
    private readonly state: SandboxState,
    private readonly path: DpiPath,
    zone: Zone,
    request: Record<string, unknown> = {},
  ) {
    this.onFirstPage = Number(request.PageNumber ?? 1) === 1;
    this.listing = JSON.stringify([path, zone, request.CustomID, request.CountryCode]);
    this.plays('latency');
    this.failure = this.take((fault) => isFailure(fault) && (fault !== 'endless-pages' || this.onFirstPage));
  }

  /** It uses up a turn, so ask only once the fault is sure to show. */
  plays(wanted: FaultName): boolean {
    return this.take((fault) => fault === wanted) !== undefined;
  }

  /** For a fault that starts on a list's first page and lasts through its others. */
  lasts(fault: FaultName, starts: () => boolean): boolean {
    const { lastingFaults } = this.state;
    const key = `${fault} ${this.listing}`;
    if (!this.onFirstPage) {
      if (lastingFaults.has(key)) this.played.push(fault);
    } else if (starts()) lastingFaults.add(key);
    else lastingFaults.delete(key);
    return lastingFaults.has(key);
  }

  /** Sits out the delays of the faults taken since the last time. */
  async wait(): Promise<void> {
    const ms = this.delayMs;
    this.delayMs = 0;
    await new Promise((resolve) => setTimeout(resolve, ms));
  }

  get delayed(): boolean {
    return this.delayMs > 0;
  }

  failed(): boolean {
    return this.played.some(isFailure);
  }

  private take(suits: (fault: FaultName) => boolean): FaultName | undefined {
    const taken = takeFault(this.state.faults, this.path, suits);
    if (!taken) return undefined;
    this.played.push(taken.fault);
    this.delayMs += taken.ms;
    this.state.save();
    return taken.fault;
  }
}
