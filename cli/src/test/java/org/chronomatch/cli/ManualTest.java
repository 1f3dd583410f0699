package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the manual. A block marked {@code file=NAME} is saved; a {@code cypher} block must parse; and each
 * {@code $ ./chronomatch} line of a {@code console} block must print the lines under it, but for timings.
 */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)(?: file=(\\S+))?\n(.*?)^```");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    @TempDir
    Path folder;

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Checkout.ROOT.resolve("docs"))) {
            return Stream.concat(
                    Stream.of(Checkout.ROOT.resolve("README.md")), docs.filter(Files::isRegularFile).toList().stream());
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void examplesRunAndLinksLeadSomewhere(Path page) throws IOException {
        String text = Files.readString(page);
        for (Matcher block = BLOCK.matcher(text); block.find(); ) {
            if (block.group(2) != null) {
                Files.writeString(folder.resolve(block.group(2)), block.group(3));
            }
            if (block.group(1).equals("cypher") && !text.contains("$ ./chronomatch match " + block.group(2))) {
                Cli.run("explain", "-e", block.group(3)).result();
            } else if (block.group(1).equals("console")) {
                Stream.of(block.group(3).split("(?m)^\\$ \\./chronomatch ", -1))
                        .skip(1)
                        .forEach(this::check);
            }
        }
        Pattern.compile("]\\(([\\w./-]+)[#)]")
                .matcher(text)
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }

    private void check(String example) {
        String command = example.lines().findFirst().orElseThrow();
        List<String> words = WORD.matcher(command)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : resolve(word.group(2)))
                .toList();
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        Main.run(
                new Console(InputStream.nullInputStream(), screen, new PrintStream(screen, true, UTF_8), true, false),
                words.toArray(String[]::new));
        UnaryOperator<String> untimed = text -> text.replaceAll("\\d+\\.\\d+ s\\b", "")
                .replace(folder + "/", "")
                .replace(Checkout.ROOT + "/", "")
                .strip();
        assertThat(untimed.apply(screen.toString(UTF_8)))
                .as(command)
                .isEqualTo(untimed.apply(example.substring(command.length())));
    }

    private String resolve(String word) {
        if (word.matches("\\w+=(@.*|.*\\.csv)")) {
            return word.replaceFirst("=@?", "$0" + Matcher.quoteReplacement(folder + "/"));
        }
        return word.matches("[a-z]+/.*")
                ? Checkout.ROOT.resolve(word).toString()
                : word.matches(".*\\.[a-z]+") ? folder.resolve(word).toString() : word;
    }
}
