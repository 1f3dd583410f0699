package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.chronomatch.server.request.Refusal;

/** The rules as files. They decide which rules there are; the store only remembers since when. */
final class RuleFolder {
    private static final String EXTENSION = ".pattern";
    private static final String DRAFT = ".new-rule";

    private final Path folder;

    RuleFolder(Path folder) {
        this.folder = folder;
    }

    boolean exists() {
        return Files.exists(folder);
    }

    void create() throws IOException {
        if (!exists()) {
            Files.createDirectories(folder);
        }
    }

    @Override
    public String toString() {
        return folder.toString();
    }

    /** Its files of rules, by the rules' names. */
    Map<String, Path> files() throws IOException {
        return list("[!.]*" + EXTENSION, 0, EXTENSION);
    }

    private Map<String, Path> list(String glob, int prefixLength, String suffix) throws IOException {
        Map<String, Path> byName = new TreeMap<>();
        if (exists()) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
                for (Path file : files) {
                    String name = file.getFileName().toString();
                    byName.put(name.substring(prefixLength, name.length() - suffix.length()), file);
                }
            }
        }
        return byName;
    }

    /** Call at a start. Finishes the writes whose change the store has, and forgets the others. */
    void recover(BiPredicate<String, String> isStored) throws IOException {
        for (Map.Entry<String, Path> draft : list(".?*" + DRAFT, 1, DRAFT).entrySet()) {
            if (isStored.test(draft.getKey(), new String(Files.readAllBytes(draft.getValue()), UTF_8))) {
                publish(draft.getKey());
            } else {
                Files.delete(draft.getValue());
            }
        }
    }

    /** A new name has only characters that mean nothing to any file system. */
    static void checkName(String name) {
        if (!name.matches("[A-Za-z0-9_][A-Za-z0-9_.-]{0,99}")) {
            throw new Refusal(
                    400,
                    "a rule's name has up to 100 letters, digits, dots, dashes and underscores, and starts with no dot or dash; choose another");
        }
    }

    /**
     * Writes a rule's file together with a change of the store. The text is on disk under another name before that, and replaces the file
     * after it, so {@link #recover} can tell what a crash has left. A link is replaced, and not followed.
     */
    <T> T writeAround(String name, String text, Supplier<T> change) {
        Path draft = draftOf(name);
        try {
            Files.deleteIfExists(draft);
            Files.writeString(draft, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            sync();
            T result;
            try {
                result = change.get();
            } catch (RuntimeException refused) {
                Files.delete(draft);
                throw refused;
            }
            publish(name);
            return result;
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    private Path draftOf(String name) {
        return folder.resolve("." + name + DRAFT);
    }

    private void publish(String name) throws IOException {
        Files.move(draftOf(name), folder.resolve(name + EXTENSION), StandardCopyOption.ATOMIC_MOVE);
        sync();
    }

    void remove(String name) {
        try {
            Files.deleteIfExists(folder.resolve(name + EXTENSION));
            sync();
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    private static Refusal cannotWrite(IOException cause) {
        return new Refusal(
                507, "the rule's file cannot be written (" + cause + "); check the disk and the rules folder");
    }

    private void sync() throws IOException {
        try (FileChannel directory = FileChannel.open(folder)) {
            directory.force(true);
        } catch (AccessDeniedException onWindows) {
            // There a folder cannot be opened, and its entries need no flush.
        }
    }
}
