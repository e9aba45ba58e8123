import { computed, effect, type Signal, signal } from "@preact/signals";

/**
 * What a worker gives for the newest question, which is asked again only when its JSON changes. One is under way at a
 * time, so a hand that moves fast queues nothing up.
 */
export function following<Question, Answer>(
  ask: () => Question | undefined,
  answer: (question: Question) => Promise<readonly Answer[]>,
  keyOf: (question: Question) => unknown,
): Signal<readonly Answer[]> {
  const answers = signal<readonly Answer[]>([]);
  const key = computed(() => {
    const question = ask();
    return question && JSON.stringify(keyOf(question));
  });
  let isRunning = false;

  async function catchUp(): Promise<void> {
    if (isRunning) return;
    isRunning = true;
    for (let done: unknown = ""; done !== key.value; ) {
      done = key.value;
      const question = ask();
      const found = question ? await answer(question).catch(() => []) : [];
      answers.value = key.value ? found : [];
    }
    isRunning = false;
  }
  effect(() => {
    void key.value;
    queueMicrotask(catchUp);
  });
  return answers;
}
