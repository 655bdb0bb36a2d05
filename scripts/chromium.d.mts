export function findChromium(downloadPath: string): string | undefined;
