package dev.allot.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** What the jar does instead of serving. */
public final class Commands {
    private static final Set<String> WORDS = Set.of("solve", "--help", "-h", "--version", "-V");

    private Commands() {}

    /** Spring's options all start with a hyphen, so a first word without one is a command, or a mistake for one. */
    public static boolean areIn(String[] args) {
        return args.length > 0 && (!args[0].startsWith("-") || Stream.of(args).anyMatch(WORDS::contains));
    }

    /** Gives the exit code. */
    public static int run(String[] args, InputStream in, OutputStream out, OutputStream err) {
        return run(args, in, out, err, Terminal.charset("stdout"), Terminal.charset("stderr"));
    }

    static int run(
            String[] args, InputStream in, OutputStream out, OutputStream err, Charset outCharset, Charset errCharset) {
        CommandSpec jar = CommandSpec.create().name("java -jar allot.jar");
        jar.usageMessage()
                .header("Allot divides a fixed total among agents at least cost.")
                .customSynopsis(
                        "java -jar allot.jar [--name=value...]   serves the API and the console",
                        "       java -jar allot.jar solve FILE [OPTIONS]   prints the answer")
                .description("", "The service takes settings such as --server.port=8081.", "");
        jar.addOption(helpOption())
                .addOption(CommandLine.Model.OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Shows the version.")
                        .build())
                .version("Allot "
                        + Objects.requireNonNullElse(
                                Commands.class.getPackage().getImplementationVersion(), "(not packaged)"));
        Writer text = Terminal.writer(out, outCharset);
        PrintWriter messages = new PrintWriter(Terminal.writer(err, errCharset), true);
        SolveOptions options = new SolveOptions();
        return new CommandLine(jar.addSubcommand("solve", options.spec.addOption(helpOption()))
                        .addSubcommand("help", new CommandLine(new CommandLine.HelpCommand())))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(text, true))
                .setErr(messages)
                .setParameterExceptionHandler((mistake, given) -> {
                    messages.println("error: " + Terminal.plain(String.valueOf(mistake.getMessage())));
                    CommandLine.UnmatchedArgumentException.printSuggestions(mistake, messages);
                    messages.println(
                            "To solve a file: java -jar allot.jar solve FILE. For its options: java -jar allot.jar solve --help.");
                    return Exit.REFUSED.code;
                })
                .setExecutionStrategy(parsed -> {
                    Integer helped = CommandLine.executeHelpRequest(parsed);
                    if (helped != null) {
                        return helped;
                    }
                    if (!parsed.hasSubcommand()) {
                        throw new CommandLine.ParameterException(jar.commandLine(), "there is no command");
                    }
                    return new Solve(options, in, out, text, messages).run().code;
                })
                .execute(
                        Arrays.asList(args).contains("solve")
                                        || !Arrays.asList(args).contains("--help")
                                ? args
                                : new String[] {"--help"});
    }

    private static CommandLine.Model.OptionSpec helpOption() {
        return CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Shows this help.")
                .build();
    }
}
