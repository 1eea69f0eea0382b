package io.rdbkit.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** Runs the common commands on a small file, so that the launcher can record the classes that they load and start faster next time. */
public final class Rehearsal {
    /** A version 9 snapshot with no checksum: an aux field, an expiring string, and a hash and a list in ziplists. */
    private static final String SAMPLE = "524544495330303039 fa0161c001 fe00 fb0300 fc00d8c32cbb030000 00 0173 0176"
            + "0d 0168 1b 1b0000000d0000000200 000161 030b6161616161616161616161 ff"
            + "0e 016c 01 0e 0e0000000a0000000100 000161 ff"
            + "ff 0000000000000000";

    private Rehearsal() {}

    /** Takes no arguments, prints nothing and leaves no file. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("rdbkit-");
        Path in = folder.resolve("in.rdb");
        Path out = folder.resolve("out.rdb");
        try {
            Files.write(in, HexFormat.of().parseHex(SAMPLE.replace(" ", "")));
            run("convert", in.toString(), out.toString());
            run("verify", in.toString());
            run("diff", in.toString(), out.toString());
            run("convert", out.toString(), "--dry-run", "--to", "6.2", "--json");
            run("convert", "--help");
            for (String command : List.of("info", "verify", "memory", "explain")) {
                run(command, in.toString());
            }
            for (String format : List.of("jsonl", "resp", "csv")) {
                run("export", in.toString(), "--format", format);
            }
            run("diff", in.toString(), out.toString());
        } finally {
            Files.deleteIfExists(out);
            Files.deleteIfExists(in);
            Files.delete(folder);
        }
    }

    private static void run(String... arguments) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        if (Main.run(new Console(InputStream.nullInputStream(), nowhere, nowhere), arguments) != ExitCode.DONE) {
            throw new IllegalStateException("could not run " + String.join(" ", arguments));
        }
    }
}
