package org.chronomatch.server.service;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.io.InputException;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.jspecify.annotations.Nullable;

/** The rules as files. They decide which rules there are; the store only remembers since when. */
final class RuleFolder {
    private static final String EXTENSION = ".pattern";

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

    List<Rule> read(Parameters given) throws IOException {
        List<Rule> rules = new ArrayList<>();
        if (!exists()) {
            return rules;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "[!.]*" + EXTENSION)) {
            for (Path file : files) {
                Rule rule = Rule.read(file, given);
                if (rule.pattern().lacksWindow()) {
                    throw new InputException(file.toString(), "the rule has no window; give it one with WITHIN");
                }
                rules.add(rule);
            }
        }
        return rules;
    }

    /** A new name has only characters that mean nothing to any file system. */
    static void checkName(String name) {
        if (!name.matches("[A-Za-z0-9_][A-Za-z0-9_.-]{0,99}")) {
            throw new Refusal(
                    400,
                    "a rule's name has up to 100 letters, digits, dots, dashes and underscores, and starts with no dot or dash; choose another");
        }
    }

    /** Replaces a rule's file at one stroke, or removes it if the text is null. A link is replaced, and not followed. */
    void write(String name, @Nullable String text) {
        try {
            writeOrRemove(name, text);
        } catch (IOException e) {
            throw new Refusal(
                    507, "the rule's file cannot be written (" + e + "); check the disk and the rules folder");
        }
    }

    private void writeOrRemove(String name, @Nullable String text) throws IOException {
        Path file = folder.resolve(name + EXTENSION);
        if (text == null) {
            Files.deleteIfExists(file);
        } else {
            Path fresh = folder.resolve(".new-rule");
            Files.deleteIfExists(fresh);
            Files.writeString(fresh, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
        }
        try (FileChannel directory = FileChannel.open(folder)) {
            directory.force(true);
        } catch (AccessDeniedException onWindows) {
            // There a folder cannot be opened, and its entries need no flush.
        }
    }
}
