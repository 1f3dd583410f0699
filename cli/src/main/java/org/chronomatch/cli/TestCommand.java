package org.chronomatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.chronomatch.io.InputException;
import org.chronomatch.text.Texts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "test",
        description = "Run each rule on the examples in the .examples file beside it.",
        customSynopsis = "chronomatch test RULES...")
final class TestCommand implements Action {
    @Parameters(paramLabel = "RULES", arity = "1..*", description = ".pattern files, or folders of them.")
    List<String> arguments = new ArrayList<>();

    private int passed;
    private int failed;

    @Override
    public int run(Console console) throws IOException {
        List<String> untested = new ArrayList<>();
        for (Path rule : arguments.stream()
                .flatMap(argument -> RuleFiles.allOf(argument).stream())
                .distinct()
                .toList()) {
            Path file =
                    rule.resolveSibling(String.valueOf(rule.getFileName()).replaceFirst("\\.[^.]*$", "") + ".examples");
            if (!Files.exists(rule) || rule.equals(file)) {
                throw new InputException(
                        rule.toString(), "this is no file of a rule; name a .pattern file, or a folder");
            } else if (Files.exists(file)) {
                test(rule, file, console);
            } else {
                untested.add(rule.toString());
            }
        }
        if (passed + failed == 0) {
            throw new InputException(
                    untested.get(0),
                    "no rule has examples; write them beside it, in a file that ends in .examples where it ends in .pattern");
        }
        untested.forEach(rule -> console.note("warning: " + rule + " has no examples"));
        console.print(Texts.counted(passed, "example", "examples") + " passed, " + failed + " failed\n");
        return failed == 0 ? Main.DONE : Main.FAILED;
    }

    private void test(Path rule, Path file, Console console) throws IOException {
        List<Example> examples;
        try {
            examples = Example.allIn(file);
        } catch (IOException e) {
            throw InputException.of(file.toString(), e);
        }
        for (Example example : examples) {
            Optional<String> mismatch = ExampleRun.mismatchOf(rule, file, example);
            if (mismatch.isPresent()) {
                failed++;
                console.print(Texts.printable("FAILED " + file + ", line " + example.line() + ": "
                                + (example.mustAlert() ? "must alert: " : "must not alert: ") + example.title())
                        + "\n" + mismatch.get().indent(2));
            } else {
                passed++;
            }
        }
    }
}
