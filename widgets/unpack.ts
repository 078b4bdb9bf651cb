import type { Packed } from "../src/display/explore/payload.js";

async function inflate(packed: Packed): Promise<Uint8Array> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function unpackNumbers(packed: Packed, count: number): Promise<Uint32Array> {
  const bytes = await inflate(packed);
  const numbers = new Uint32Array(count);
  for (let i = 0, at = 0; i < count; i++) {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes[at++];
      value |= (byte & 127) << shift;
      if (!(byte & 128)) break;
    }
    numbers[i] = value;
  }
  return numbers;
}

export async function unpackTexts(packed: Packed): Promise<string[]> {
  return JSON.parse(new TextDecoder().decode(await inflate(packed)));
}
