import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { RelaxationKind } from '../../src/relaxation/kinds.js';
import { builtScript } from '../formats/package-files.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { functionConnection, type Mechanism } from './function.js';
import { Patience } from './patience.js';
import { processConnector } from './process.js';
import { referenceOutcome } from './reference.js';
import { type Connection, isFatal, type Reply, SubjectError } from './subject.js';

/** An implementation under test. All but `function` can be sent to a worker. */
export type SubjectSpec =
  | { readonly kind: 'reference'; readonly relaxation: RelaxationKind }
  | { readonly kind: 'exec'; readonly command: string }
  | { readonly kind: 'impl'; readonly path: string }
  | { readonly kind: 'function'; readonly create: () => Mechanism };

export interface Subject {
  ask(instance: PlainInstance): Promise<Reply>;
  close(): void;
}

export interface SourceOptions {
  readonly tolerance: number;
  /** Seconds to wait for one reply. */
  readonly timeout?: number;
  readonly signal: AbortSignal;
}

/** Milliseconds between turns of the event loop, without which an in-process subject would block Ctrl-C. */
const BREATH = 25;

/** Opens fresh lives of one implementation. */
export class SubjectSource {
  private readonly connect: () => Connection;
  private readonly patience: Patience;
  private lastBreath = 0;

  constructor(
    spec: SubjectSpec,
    private readonly options: SourceOptions,
  ) {
    this.connect = connectorOf(spec, options.tolerance);
    this.patience = new Patience(options.timeout);
  }

  /** A `hasty` connection is given up on early when it is silent. */
  open(hasty = false): Subject {
    const { patience } = this;
    const { signal } = this.options;
    const connection = this.connect();
    let isFirst = true;
    const ask = async (instance: PlainInstance): Promise<Reply> => {
      if (performance.now() - this.lastBreath > BREATH) {
        await setImmediate();
        this.lastBreath = performance.now();
      }
      signal.throwIfAborted();
      const agents = instance.costs.length;
      const began = performance.now();
      const reply = await connection.ask(
        instance,
        hasty ? patience.hasty(agents, isFirst) : patience.full(agents),
        signal,
      );
      if (reply.outcome !== undefined) patience.record(agents, (performance.now() - began) / 1000, isFirst);
      isFirst = reply.fault !== undefined && isFatal(reply.fault);
      return reply;
    };
    return { ask, close: () => connection.close() };
  }
}

function connectorOf(spec: SubjectSpec, tolerance: number): () => Connection {
  switch (spec.kind) {
    case 'reference':
      return () =>
        functionConnection((instance) => referenceOutcome(instance, { relaxation: spec.relaxation, tolerance }));
    case 'function':
      return () => functionConnection(spec.create());
    case 'exec':
      if (spec.command.trim() === '') throw new SubjectError('the subject cannot start: the command is empty');
      return processConnector({ command: spec.command, replyDescriptor: 1 });
    case 'impl': {
      if (!statSync(spec.path, { throwIfNoEntry: false })?.isFile()) {
        throw new SubjectError(`the subject cannot start: there is no file ${spec.path}`);
      }
      const args = [builtScript('subjects/module-host.js'), resolve(spec.path)];
      return processConnector({ command: process.execPath, args, replyDescriptor: 3 });
    }
  }
}
