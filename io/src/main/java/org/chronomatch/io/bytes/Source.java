package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.chronomatch.io.InputException;
import org.jspecify.annotations.Nullable;

/** A file or bytes in memory, which can be read again, or a stream, which cannot. */
public final class Source {
    private static final int BUFFER = 1 << 16;
    private static final int MAGIC_LENGTH = 4;

    /** Follows the reading of a source's own bytes. Its methods may throw to end the reading. */
    public interface Progress {
        Progress NONE = new Progress() {};

        default void read(int bytes) {}

        /** The next read would have to wait. */
        default void idle() {}
    }

    private final String name;
    private final @Nullable Path path;
    private final @Nullable InputStream stream;

    private final byte @Nullable [] content;
    private final Kind kind;
    private final Map<String, String> partition;

    /** What is known of the content beforehand. */
    public enum Kind {
        ANY,
        /** Text that is not compressed. */
        TEXT,
        /** JSON in any layout. */
        JSON,
        /** JSON with one record on each line, whatever is wrong with it. */
        JSON_LINES
    }

    private Source(
            String name,
            @Nullable Path path,
            @Nullable InputStream stream,
            byte @Nullable [] content,
            Kind kind,
            Map<String, String> partition) {
        this.partition = partition;
        this.content = content;
        this.kind = kind;
        this.name = name;
        this.path = path;
        this.stream = stream;
    }

    public static Source of(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException(path.toString(), "this is a folder; name one file");
        }
        if (!Files.exists(path)) {
            throw InputException.of(path.toString(), new NoSuchFileException(path.toString()));
        }
        return of(path.toString(), path);
    }

    /** A file that goes by another name in messages. */
    public static Source of(String name, Path path) {
        return new Source(name, path, null, null, Kind.ANY, Map.of());
    }

    public static Source of(String name, InputStream stream) {
        return of(name, stream, Kind.ANY);
    }

    public static Source of(String name, InputStream stream, Kind kind) {
        return new Source(name, null, stream, null, kind, Map.of());
    }

    public static Source of(String name, byte[] content, Kind kind) {
        return new Source(name, null, null, content, kind, Map.of());
    }

    /** This source, with columns that have one value in all its records. An empty value is a missing one. */
    public Source partitioned(Map<String, String> columns) {
        return new Source(name, path, stream, content, kind, columns);
    }

    public Map<String, String> partition() {
        return partition;
    }

    public Kind kind() {
        return kind;
    }

    public String name() {
        return name;
    }

    /** The file, if this is one that can be read twice. */
    public Optional<Path> file() {
        return path != null && Files.isRegularFile(path) ? Optional.of(path) : Optional.empty();
    }

    /** Whether this is that file, under any name. */
    public boolean isFile(@Nullable Path other) throws IOException {
        return other != null && Files.exists(other) && file().isPresent() && Files.isSameFile(other, file().get());
    }

    /** Whether it can be looked ahead in, and read again from its start. */
    public boolean isRepeatable() {
        return content != null || file().isPresent();
    }

    /** The bytes on disk; 0 for a stream. */
    public long size() {
        return file().isPresent() ? file().get().toFile().length() : 0;
    }

    /** Opens the source, and unpacks it if it is compressed. The stream supports {@link #magic}. */
    public InputStream open(Progress progress) throws IOException {
        InputStream raw = openRaw();
        if (kind != Kind.ANY) {
            return raw;
        }
        InputStream in = new BufferedInputStream(new Monitored(raw, progress, !isRepeatable()), BUFFER);
        try {
            return Compression.unpack(name, in);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    private InputStream openRaw() throws IOException {
        if (stream != null) {
            return stream;
        }
        if (content != null) {
            return new ByteArrayInputStream(content);
        }
        // A FileInputStream, unlike a channel's stream, can tell what a named pipe has ready.
        return file().isPresent() ? Files.newInputStream(requireNonNull(path)) : new FileInputStream(name);
    }

    /** The first four bytes, as Latin-1, without using them up. */
    public static String magic(InputStream in) throws IOException {
        return head(in, MAGIC_LENGTH);
    }

    /** As {@link #magic}, for up to so many bytes. */
    public static String head(InputStream in, int length) throws IOException {
        in.mark(length);
        byte[] head = in.readNBytes(length);
        in.reset();
        return new String(head, ISO_8859_1);
    }

    private static final class Monitored extends FilterInputStream {
        private final Progress progress;
        private final boolean mayWait;

        Monitored(InputStream in, Progress progress, boolean mayWait) {
            super(in);
            this.progress = progress;
            this.mayWait = mayWait;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (mayWait && in.available() == 0) {
                progress.idle();
            }
            int read = in.read(bytes, offset, length);
            progress.read(Math.max(read, 0));
            return read;
        }
    }
}
