package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.chronomatch.io.BadRecord;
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

    /** What is known of the content beforehand. */
    public enum Kind {
        ANY,
        /** Text that is not compressed. */
        TEXT,
        JSON_LINES
    }

    private Source(
            String name, @Nullable Path path, @Nullable InputStream stream, byte @Nullable [] content, Kind kind) {
        this.content = content;
        this.kind = kind;
        this.name = name;
        this.path = path;
        this.stream = stream;
    }

    public static Source of(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException(path.toString(), "this is a folder; name the files in it, as in " + path + "/*");
        }
        if (!Files.exists(path)) {
            throw InputException.of(path.toString(), new NoSuchFileException(path.toString()));
        }
        return new Source(path.toString(), path, null, null, Kind.ANY);
    }

    public static Source of(String name, InputStream stream) {
        return of(name, stream, Kind.ANY);
    }

    public static Source of(String name, InputStream stream, Kind kind) {
        return new Source(name, null, stream, null, kind);
    }

    public static Source of(String name, byte[] content, Kind kind) {
        return new Source(name, null, null, content, kind);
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
            return unpack(in);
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

    private InputStream unpack(InputStream in) throws IOException {
        String magic = magic(in);
        if (magic.equals("PK\3\4") || magic.equals("\u00fd7zX") || magic.equals("\u00d0\u00cf\u0011\u00e0")) {
            throw new InputException(
                    name, "this is a zip or xz archive, or a spreadsheet's own format; unpack it, or save it as CSV");
        }
        try {
            if (magic.startsWith("\u001f\u008b")) {
                return new Unpacked("gzip", Gzip.open(in));
            }
            if (magic.equals("(\u00b5/\u00fd") || magic.endsWith("*M\u0018")) {
                return new Unpacked("zstd", Zstd.open(in));
            }
            boolean bzip2 =
                    magic.length() == MAGIC_LENGTH && magic.startsWith("BZh") && Character.isDigit(magic.charAt(3));
            return bzip2 ? new Unpacked("bzip2", Bzip2.open(in)) : in;
        } catch (IOException e) {
            throw new InputException(name, damage("compressed", e));
        }
    }

    /** The first four bytes, as Latin-1, without using them up. */
    public static String magic(InputStream in) throws IOException {
        in.mark(MAGIC_LENGTH);
        byte[] magic = new byte[MAGIC_LENGTH];
        int length = in.readNBytes(magic, 0, MAGIC_LENGTH);
        in.reset();
        return new String(magic, 0, length, ISO_8859_1);
    }

    private static String damage(String format, IOException cause) {
        return "the " + format + " data is cut off or damaged"
                + (cause.getMessage() == null ? "" : " (" + cause.getMessage() + ")")
                + "; copy or download the file again";
    }

    // One class for each library, so that a run loads only the one that it needs.

    private static final class Gzip {
        static InputStream open(InputStream in) throws IOException {
            return GzipCompressorInputStream.builder()
                    .setInputStream(in)
                    .setDecompressConcatenated(true)
                    .get();
        }
    }

    private static final class Zstd {
        static InputStream open(InputStream in) throws IOException {
            return new ZstdInputStreamNoFinalizer(in);
        }
    }

    private static final class Bzip2 {
        static InputStream open(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(in, true);
        }
    }

    private static final class Unpacked extends BufferedInputStream {
        Unpacked(String format, InputStream unpacker) {
            super(
                    new FilterInputStream(unpacker) {
                        @Override
                        public int read(byte[] bytes, int offset, int length) {
                            try {
                                return unpacker.read(bytes, offset, length);
                            } catch (IOException e) {
                                throw BadRecord.fatal(damage(format, e));
                            }
                        }

                        @Override
                        public int available() {
                            return 0;
                        }
                    },
                    BUFFER / 2);
        }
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
