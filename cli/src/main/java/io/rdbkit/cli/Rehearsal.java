package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.cli.view.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the common commands on a made-up snapshot, so that the launcher can record the classes that they load, and from
 * Java 25 on which code is hot, and start faster next time.
 */
public final class Rehearsal {
    /** A method is recorded as hot only once it has been compiled, which takes a second or two. */
    private static final int ROUNDS = 6;

    /** An empty snapshot with the aux field and the size hint that a server writes, and our writer does not. */
    private static final String WITH_HINTS = "REDIS0009\372\11redis-ver\0056.2.0\376\0\373\0\0\377\0\0\0\0\0\0\0\0";

    private Rehearsal() {}

    /** Reads the {@link RehearsalSnapshot} from standard input, prints nothing and leaves no file. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("rdbkit-");
        Path large = folder.resolve("large.rdb");
        Path in = folder.resolve("in.rdb");
        Path out = folder.resolve("out.rdb");
        try {
            Files.copy(System.in, large);
            for (int round = 0; round < ROUNDS; round++) {
                run("convert", large.toString(), out.toString(), "--force");
            }
            for (int round = 0; round < ROUNDS; round++) {
                run("convert", large.toString(), out.toString(), "--force", "--check");
            }
            run("convert", large.toString(), in.toString(), "--to", "6.2", "--match", "key:?", "--match", "key:??");
            run("convert", in.toString(), out.toString(), "--force", "--check");
            run("convert", out.toString(), "--dry-run", "--to", "6.2", "--json");
            run("convert", Files.writeString(out, WITH_HINTS, ISO_8859_1).toString(), "--dry-run");
            run("convert", "--help");
            run("explain", in.toString(), "--key", "key:0");
            run("get", in.toString(), "key:0");
            run("grep", "key", in.toString());
            for (String command : List.of("info", "memory", "verify")) {
                run(command, in.toString());
            }
            for (String format : List.of("jsonl", "resp", "csv")) {
                run("export", in.toString(), "--format", format);
            }
        } finally {
            for (Path path : List.of(large, in, out, folder)) {
                Files.deleteIfExists(path);
            }
        }
    }

    private static void run(String... arguments) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        if (Main.run(new Console(InputStream.nullInputStream(), nowhere, nowhere), arguments) != ExitCode.DONE) {
            throw new IllegalStateException("could not run " + String.join(" ", arguments));
        }
    }
}
