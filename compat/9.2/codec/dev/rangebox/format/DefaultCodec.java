package dev.rangebox.format;

import org.apache.lucene.codecs.lucene103.Lucene103Codec;

/** The codec that this release of Lucene writes with. */
abstract class DefaultCodec extends Lucene103Codec {}
