export async function appCommand(_flags: { port?: number; open: boolean }): Promise<number> {
  return 1;
}
