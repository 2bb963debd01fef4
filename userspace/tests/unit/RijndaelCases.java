// SPDX-License-Identifier: GPL-2.0-only OR MIT

import java.beans.Expression;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;

/**
 * Prints seeded cases with Bouncy Castle's answers, for rijndael-peers.c. The library is called by
 * name, since javac -Xlint warns of the manifest of Debian's jar if that is on its class path.
 */
final class RijndaelCases {
	private static final int MAX_BLOCKS = 28;
	private static final HexFormat HEX = HexFormat.of();
	private static final Random RANDOM = new Random(224256);

	private RijndaelCases() {
	}

	private static Object call(Object target, String method, Object... args) throws Exception {
		return new Expression(target, method, args).getValue();
	}

	private static Object make(String type, Object... args) throws Exception {
		return call(Class.forName("org.bouncycastle.crypto." + type), "new", args);
	}

	private static byte[] draw(int size) {
		byte[] bytes = new byte[size];

		RANDOM.nextBytes(bytes);
		return bytes;
	}

	private static void print(String mode, byte[] key, byte[] counter, byte[] in, byte[] out) {
		System.out.println(mode + " key=" + HEX.formatHex(key) +
				   " counter=" + HEX.formatHex(counter) +
				   " in=" + HEX.formatHex(in) + " out=" + HEX.formatHex(out));
	}

	private static void ecb(boolean encrypt, int size, byte[] key, int blocks) throws Exception {
		Object engine = make("engines.RijndaelEngine", 8 * size);
		byte[] in = draw(blocks * size);
		byte[] out = new byte[in.length];

		call(engine, "init", encrypt, make("params.KeyParameter", key));
		for (int at = 0; at < in.length; at += size)
			call(engine, "processBlock", in, at, out, at);
		print(encrypt ? "encrypt" : "decrypt", key, new byte[size], in, out);
	}

	private static void ctr(int size, byte[] key, int blocks) throws Exception {
		Object mode = make("modes.SICBlockCipher", make("engines.RijndaelEngine", 8 * size));
		byte[] in = draw(blocks * size - RANDOM.nextInt(size));
		byte[] out = new byte[in.length];
		byte[] counter = draw(size);

		/* A carry is due within 16 blocks, and runs any distance. */
		Arrays.fill(counter, RANDOM.nextInt(size), size, (byte)0xff);
		counter[size - 1] -= (byte)RANDOM.nextInt(16);
		call(mode, "init", true,
		     make("params.ParametersWithIV", make("params.KeyParameter", key), counter));
		call(mode, "processBytes", in, 0, in.length, out, 0);
		print("ctr", key, counter, in, out);
	}

	public static void main(String[] args) throws Exception {
		for (int size = 28; size <= 32; size += 4) {
			for (int keySize = 16; keySize <= 32; keySize += 4) {
				for (int blocks = 1; blocks <= MAX_BLOCKS; blocks++) {
					ecb(true, size, draw(keySize), blocks);
					ecb(false, size, draw(keySize), blocks);
					ctr(size, draw(keySize), blocks);
				}
			}
		}
	}
}
