package org.chronomatch.batch;

/** A run whose progress any thread may ask for. */
public interface Watched {
    /** The bytes of input that the present attempt has read. */
    long bytesRead();

    /** What it has done, in a few words. */
    String progress();
}
