export async function paperCommand(_flags: { out?: string; quick?: boolean; force?: boolean }): Promise<number> {
  return 1;
}
