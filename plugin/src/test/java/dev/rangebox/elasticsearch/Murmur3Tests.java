package dev.rangebox.elasticsearch;

import dev.rangebox.codes.Murmur3;
import org.elasticsearch.common.hash.MurmurHash3;
import org.elasticsearch.test.ESTestCase;

/** The codec's hash is the one that Elasticsearch's sketches take of a term. */
public class Murmur3Tests extends ESTestCase {
    public void testEveryLengthOfTail() {
        for (int length = 0; length < 100; length++) {
            int offset = randomInt(9);
            byte[] bytes = randomByteArrayOfLength(offset + length + randomInt(9));
            MurmurHash3.Hash128 expected = MurmurHash3.hash128(bytes, offset, length, 0, new MurmurHash3.Hash128());
            assertEquals(new Murmur3(expected.h1, expected.h2), Murmur3.of(bytes, offset, length));
        }
    }
}
