/** The remote's OK, then Space, which would otherwise press a button past every guard. */
export const OK_KEYS = [13, 32];
export const TV_BACK = 10009;
/** Then Escape and Backspace. */
export const BACK_KEYS = [TV_BACK, 27, 8];
export const TAB = 9;
export const [LEFT, UP, RIGHT, DOWN] = [37, 38, 39, 40];

/** A TV's playback, track and volume keys, then a keyboard's. */
export const MEDIA_KEYS = [
  ...[19, 412, 413, 415, 416, 417, 10252, 10232, 10233, 447, 448, 449],
  ...[173, 174, 175, 176, 177, 178, 179],
];
