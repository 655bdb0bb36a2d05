export interface Choice {
  id: string;
  title: string;
  price?: string;
  terms?: string;
  choose(): unknown;
}

export interface Screen {
  message: string;
  choices?: Choice[];
}

const status = document.getElementById('message') as HTMLElement;
const row = document.getElementById('choices') as HTMLElement;
let shown = '';
/** The plan that had focus last, so that a cancelled payment returns to it. */
let lastPlan: string | undefined;

function buttonOf(choice: Choice): HTMLButtonElement {
  const button = document.createElement('button');
  button.className = choice.price ? 'plan' : 'action';
  for (const part of ['title', 'price', 'terms'] as const) {
    const line = button.appendChild(document.createElement('span'));
    line.className = part;
    line.textContent = choice[part] ?? '';
  }
  button.onclick = choice.choose;
  button.onfocus = (): void => {
    if (choice.price) lastPlan = choice.id;
  };
  return button;
}

export function draw(screen: Screen): void {
  // Drawing the same screen again would make Voice Guide read it again.
  if (JSON.stringify(screen) === shown) return;
  shown = JSON.stringify(screen);
  const { message, choices = [] } = screen;
  status.textContent = message;
  row.textContent = '';
  const buttons = choices.map((choice) => row.appendChild(buttonOf(choice)));
  (buttons[choices.findIndex(({ id }) => id === lastPlan)] ?? buttons[0])?.focus();
}
