package org.chronomatch.cli;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.chronomatch.io.InputException;

/** Finds the files of rules among a command's arguments. */
final class RuleFiles {
    private static final String EXTENSION = ".pattern";

    private RuleFiles() {}

    /** How many of the arguments name rules: the first, and those after it that are .pattern files, or folders of them before the last. */
    static int countAmong(List<String> arguments) {
        int count = 1;
        while (count < arguments.size()
                && (arguments.get(count).endsWith(EXTENSION)
                        || (count < arguments.size() - 1 && hasOnlyRulesAtTop(arguments.get(count))))) {
            count++;
        }
        return count;
    }

    private static boolean hasOnlyRulesAtTop(String argument) {
        return new File(argument).isDirectory() && !under(argument, 1).isEmpty();
    }

    /** The file itself, or those in a folder, or if that has none those in the folders under it. */
    static List<Path> of(String argument) {
        if (!new File(argument).exists() && argument.matches("(?is)\\s*(MATCH|PARAM|EDGE).*\\(.*")) {
            throw new InputException("PATTERN", "this is a pattern's text, and no file; put -e before it");
        }
        if (!new File(argument).isDirectory()) {
            return List.of(Path.of(argument));
        }
        List<Path> files = under(argument, 1);
        files = files.isEmpty() ? under(argument, Integer.MAX_VALUE) : files;
        if (files.isEmpty()) {
            throw new InputException(argument, "this folder has no " + EXTENSION + " file; name one that does");
        }
        return files;
    }

    /** As {@link #of}, with the folders under a folder even if it has rules of its own. */
    static List<Path> allOf(String argument) {
        List<Path> files = of(argument);
        return new File(argument).isDirectory() ? under(argument, Integer.MAX_VALUE) : files;
    }

    private static List<Path> under(String argument, int depth) {
        Path folder = Path.of(argument);
        try (Stream<Path> entries = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
            return entries.filter(file -> file.toString().endsWith(EXTENSION)
                            && !file.equals(folder)
                            && !isHidden(folder.relativize(file)))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw InputException.of(argument, e);
        } catch (UncheckedIOException e) {
            throw InputException.of(argument, requireNonNull(e.getCause()));
        }
    }

    private static boolean isHidden(Path relative) {
        for (Path name : relative) {
            if (name.toString().startsWith(".")) {
                return true;
            }
        }
        return false;
    }
}
