package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.report.LossRules;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;

/** Builds a collection with commands of bounded size, so that none blocks the server or outgrows its buffers. */
final class CollectionCommands {
    private static final int MAX_BATCH_ELEMENTS = 1000;
    private static final int MAX_BATCH_BYTES = 64 * 1024;

    private final OutputBuffer buffer;
    private final RespOutput out;
    private final Abilities abilities;
    private final LossRules rules;

    /** A command starts with its count, so its arguments wait here. They never reach this buffer's limit. */
    private final OutputBuffer batch = new OutputBuffer(OutputStream.nullOutputStream(), Integer.MAX_VALUE);

    private final RespOutput batchOut;
    private final String hashCommand;

    private ValueType type = ValueType.LIST;
    private String command = "";
    private int width;
    private int batchCount;
    private long expiringCount;
    private long latestExpiry;

    CollectionCommands(RespOutput out, Abilities abilities, Findings findings) {
        this.out = out;
        this.abilities = Abilities.throughCommands(abilities.target());
        rules = new LossRules(this.abilities, findings.losses());
        buffer = out.buffer();
        batchOut = new RespOutput(batch, findings.tally());
        hashCommand = abilities.target().isAtLeast(4, 0) ? "HSET" : "HMSET";
    }

    /** Writes the current element and all that follow. */
    void write(RecordDecoder in, Elements elements, boolean mayExpire) throws IOException {
        type = in.type();
        command = switch (type) {
            case LIST -> "RPUSH";
            case SET -> "SADD";
            case SORTED_SET -> "ZADD";
            case HASH -> hashCommand;
            case ARRAY -> "ARMSET";
            default -> throw new IllegalArgumentException(type.label());
        };
        width = type == ValueType.LIST || type == ValueType.SET ? 1 : 2;
        RdbString key = in.key();
        out.command("DEL", 1).bytes(key);
        expiringCount = 0;
        latestExpiry = Long.MIN_VALUE;
        do {
            long expiry = mayExpire ? keptExpiry(elements.expiresAtMillis()) : KeyHeader.NO_EXPIRY;
            if (expiry != KeyHeader.NO_EXPIRY || isLarge(elements)) {
                writeAlone(in, elements, expiry);
            } else {
                writeArguments(in, elements, batchOut);
                if (++batchCount == MAX_BATCH_ELEMENTS || batch.size() >= MAX_BATCH_BYTES) {
                    writeBatch(key);
                }
            }
        } while (elements.next());
        writeBatch(key);
        if (type == ValueType.ARRAY && elements.insertIndex() != -1) {
            out.command("ARSEEK", 2).bytes(key).unsigned(elements.insertIndex() + 1);
        }
        if (expiringCount > 0) {
            rules.keepsExpiries(type, key, expiringCount, latestExpiry);
        }
    }

    private boolean isLarge(Elements element) {
        return (type != ValueType.ARRAY && isLarge(element.member()))
                || ((type == ValueType.HASH || type == ValueType.ARRAY) && isLarge(element.value()));
    }

    private static boolean isLarge(RdbString string) {
        return !string.isInteger() && string.length() > MAX_BATCH_BYTES;
    }

    private void writeArguments(RecordDecoder in, Elements element, RespOutput to) throws IOException {
        if (type == ValueType.HASH) {
            to.bytes(element.member()).bytes(element.value());
        } else if (width == 1) {
            to.bytes(element.member());
        } else if (type == ValueType.ARRAY) {
            to.unsigned(element.index()).bytes(element.value());
        } else {
            double score = element.score();
            if (Double.isNaN(score)) {
                throw in.input().damage(in.offset(), "a number for each score", "NaN");
            }
            to.score(score).bytes(element.member());
        }
    }

    private void writeBatch(RdbString key) throws IOException {
        if (batchCount > 0) {
            out.command(command, 1L + (long) batchCount * width).bytes(key);
            buffer.write(batch.array(), 0, batch.size());
            batch.setSize(0);
            batchCount = 0;
        }
    }

    private void writeAlone(RecordDecoder in, Elements element, long expiry) throws IOException {
        writeBatch(in.key());
        writeArguments(in, element, out.command(command, 1L + width).bytes(in.key()));
        if (expiry == KeyHeader.NO_EXPIRY) {
            return;
        }
        if (abilities.target().dialect() == Dialect.KEYDB) {
            out.command("PEXPIREMEMBERAT", 3)
                    .bytes(in.key())
                    .bytes(element.member())
                    .integer(expiry);
        } else {
            out.command("HPEXPIREAT", 5)
                    .bytes(in.key())
                    .integer(expiry)
                    .word("FIELDS")
                    .integer(1)
                    .bytes(element.member());
        }
    }

    /** The expiry as far as the target can hold it. */
    private long keptExpiry(long expiry) {
        if (expiry == KeyHeader.NO_EXPIRY) {
            return expiry;
        }
        expiringCount++;
        latestExpiry = Math.max(latestExpiry, expiry);
        if (!abilities.has(Feature.neededForExpiryIn(type))) {
            return KeyHeader.NO_EXPIRY;
        }
        // Servers refuse a negative time, and 1 is just as past.
        return Math.max(Math.min(expiry, abilities.maxElementExpiry()), 1);
    }
}
