package dev.rangebox.format;

import org.apache.lucene.codecs.lucene104.Lucene104Codec;

/** The codec that this release of Lucene writes with. */
abstract class DefaultCodec extends Lucene104Codec {}
