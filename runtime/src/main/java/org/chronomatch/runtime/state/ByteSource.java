package org.chronomatch.runtime.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link ByteSink} has written, from an array or from a stream. It takes no more of a stream than it is asked for.
 * Bytes that are damaged or cut off end in an {@link UncheckedIOException}.
 */
public final class ByteSource {
    private final @Nullable DataInput stream;
    private byte[] bytes;
    private int position;
    private int end;

    public ByteSource(byte[] bytes) {
        this(bytes, 0);
    }

    public ByteSource(byte[] bytes, int from) {
        this.bytes = bytes;
        stream = null;
        position = from;
        end = bytes.length;
    }

    private ByteSource(DataInput stream) {
        this.stream = stream;
        bytes = new byte[128];
    }

    /** Reads one thing from a stream. */
    public static <T> T readOne(DataInput stream, Function<ByteSource, T> reader) throws IOException {
        try {
            return reader.apply(new ByteSource(stream));
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    static UncheckedIOException damaged(String problem) {
        return new UncheckedIOException(new IOException(problem));
    }

    /** Whether an array has been read to its end. */
    public boolean isAtEnd() {
        return position == end;
    }

    int position() {
        return position;
    }

    /** The array that positions index. It is valid until the next read. */
    byte[] array() {
        return bytes;
    }

    /** Passes over some bytes, and returns the position of the first. */
    int skip(int length) {
        if (length < 0 || length > end - position) {
            fetch(length);
        }
        position += length;
        return position - length;
    }

    private void fetch(int length) {
        if (stream == null || length < 0) {
            throw damaged("a stored record is cut off");
        }
        end = Math.addExact(position, length);
        bytes = end <= bytes.length ? bytes : Arrays.copyOf(bytes, Math.max(end, 2 * bytes.length));
        try {
            stream.readFully(bytes, position, length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int readByte() {
        int at = skip(1);
        return bytes[at] & 0xFF;
    }

    int readInt() {
        return (int) readNumber(Integer.BYTES);
    }

    long readLong() {
        return readNumber(Long.BYTES);
    }

    private long readNumber(int length) {
        long number = 0;
        for (int at = skip(length); at < position; at++) {
            number = number << Byte.SIZE | (bytes[at] & 0xFF);
        }
        return number;
    }

    int readSize() {
        int size = readByte();
        return size < ByteSink.LONG_SIZE ? size : readInt();
    }

    /** Passes over a text, and returns the position of its first byte. */
    int skipText() {
        return skip(readSize());
    }

    String readText() {
        int start = skipText();
        return new String(bytes, start, position - start, UTF_8);
    }

    public List<String> readTexts() {
        String[] texts = new String[readSize()];
        for (int i = 0; i < texts.length; i++) {
            texts[i] = readText();
        }
        return List.of(texts);
    }
}
