package org.chronomatch.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.batch.inspect.Inspection;
import org.chronomatch.frontend.options.FormatOptions;
import org.chronomatch.frontend.options.ParamOption;
import org.chronomatch.io.InputOptions;
import org.chronomatch.language.Rule;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "inspect",
        description = "Show how files are understood, and what is in doubt.",
        customSynopsis = "chronomatch inspect EDGES... [OPTIONS]")
final class InspectCommand implements Action {
    @Parameters(paramLabel = "EDGES", description = "Files, folders or globs, or - for standard input.")
    List<String> arguments = new ArrayList<>();

    @Mixin
    FormatOptions format = new FormatOptions();

    @Option(
            names = "--rules",
            paramLabel = "RULES",
            description =
                    "Say whether each rule of a file or folder can fire on this input, and what it lacks. Repeatable.")
    List<String> ruleArguments = new ArrayList<>();

    @Mixin
    ParamOption parameters = new ParamOption();

    @Option(names = "--skip-bad", hidden = true, description = "It always does.")
    boolean skipBad;

    @Override
    public int run(Console console) throws IOException {
        InputOptions options = format.options();
        org.chronomatch.language.Parameters given = parameters.parameters(options, console::note);
        List<Rule> rules = ruleArguments.stream()
                .flatMap(argument -> RuleFiles.allOf(argument).stream())
                .distinct()
                .map(file -> RuleOptions.read(file, given).withZone(options.zone()))
                .toList();
        ParamOption.checkUsed(given, rules);
        Inspection inspection =
                Inspection.of(EdgeArguments.sources(arguments, options, console), options, rules, console::note);
        if (inspection.records() > 0 || inspection.failure().isEmpty()) {
            console.print(new InspectionText(inspection).text());
        }
        if (inspection.failure().isPresent()) {
            throw inspection.failure().get();
        }
        return inspection.records() == 0 && inspection.badRecords() > 0 ? Main.BAD_INPUT : Main.DONE;
    }
}
