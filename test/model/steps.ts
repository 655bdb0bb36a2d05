import { vi } from 'vitest';

/**
 * Plays a sequence on a new game, which has a method for each command and event, and then audits it.
 * It throws where a check fails.
 */
export async function playSteps(steps, newGame) {
  vi.setSystemTime(Date.UTC(2027, 0, 10));
  const game = newGame();
  const { machine } = game;
  try {
    for (const { command, strike } of steps) {
      let countdown = strike?.after;
      machine.onAwait = () => {
        if (strike && countdown-- === 0) game[strike.event.type](strike.event);
      };
      if (!machine.running) machine.launch();
      await game[command.type](command);
      game.checkAfterStep();
    }
    await game.audit();
  } finally {
    machine.crash();
    await machine.diskAtRest();
    vi.clearAllTimers();
  }
}
