import { Child, type Launch } from './child.js';
import { nextEvent } from './process.js';
import { diagnoseLine, parseLine, withStderr } from './reply-text.js';
import {
  type Connection,
  type Fault,
  hangAfter,
  type Reply,
  SubjectError,
  secondsWithStartUp,
  toReply,
} from './subject.js';

/** What a shell exits with when it cannot run the command. */
const CANNOT_RUN: RegExp = /status 12[67]$|^could not be run/;

/** A program that reads all its input, writes one outcome on any number of lines, and exits. */
export function oneShotConnection(launch: Launch): Connection {
  return {
    async ask(instance, wait, signal): Promise<Reply> {
      const seconds = secondsWithStartUp(wait);
      const deadline = performance.now() + 1000 * seconds;
      const child = new Child({ ...launch, isWhole: true });
      const failed = (kind: Fault['kind'], cause: string): Reply => ({
        fault: withStderr({ kind, cause }, child.stderr),
      });
      try {
        child.send(JSON.stringify(instance));
        child.endInput();
        for (let text = ''; ; ) {
          const event = await nextEvent(child, (deadline - performance.now()) / 1000, signal);
          if (event === undefined)
            return failed('hang', `${hangAfter(seconds)}. It hangs, or needs a longer --timeout`);
          if ('flooded' in event) return failed('garbled', 'flooded its output');
          if ('line' in event) {
            text = event.line;
            continue;
          }
          if (CANNOT_RUN.test(event.ended))
            throw new SubjectError(`the subject cannot start: it ${event.ended}\n${child.stderr}`.trim());
          if (text === '' || !event.ended.endsWith('status 0'))
            return failed('exit', `${event.ended}${text === '' ? ' before it answered' : ''}`);
          const parsed = parseLine(text);
          return parsed === undefined ? failed('garbled', diagnoseLine(text, false)) : toReply(parsed, instance);
        }
      } finally {
        child.kill();
      }
    },
    close() {},
  };
}
