package io.rdbkit.replay.run;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.KeyRewriter;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StoredValue;
import io.rdbkit.replay.value.Value;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Encodes each key for the oldest release of the log's family, from its snapshot's on, that holds it with no loss. A
 * server that is upgraded goes on with its old log, so the commands may be newer than the snapshot.
 */
final class KeyFitter implements Closeable {
    private record Release(Abilities abilities, KeyRewriter rewriter) {}

    private final Lzf lzf = new Lzf();
    private final ValueEncoder encoder = new ValueEncoder(lzf);
    private final KeyAttributes attributes = new KeyAttributes();
    private final List<Release> releases = new ArrayList<>();
    private final Losses losses = new Losses();
    private final Spool rewritten = new Spool();

    KeyFitter(Target oldest) {
        FileHeader header = new FileHeader(oldest.rdbVersion(), oldest.dialect(), Map.of());
        for (Target target :
                Target.all().subList(Target.all().indexOf(oldest), Target.all().size())) {
            if (target.dialect() == oldest.dialect()) {
                Abilities abilities = new Abilities(target);
                releases.add(new Release(abilities, new KeyRewriter(abilities, header, new Tally(), losses)));
            }
        }
    }

    RdbOutput outputTo(OutputBuffer buffer) {
        return new RdbOutput(buffer, lzf, true);
    }

    /** Writes the key of a database's entry, and counts it. */
    void write(Database database, long entry, RdbOutput out, Records counts) throws IOException {
        Slice name = database.keys().name(entry);
        Value value = database.valueAt(entry);
        attributes.expiresAtMillis = database.expiryAt(entry);
        counts.countKeys(1, attributes.expiresAtMillis == KeyHeader.NO_EXPIRY ? 0 : 1);
        attributes.metadata = value instanceof StoredValue stored ? stored.metadata() : List.of();
        encoder.begin(value.type());
        value.pourInto(encoder);
        encoder.end();
        for (int release = 0; release < releases.size(); release++) {
            if (tryWriting(name, releases.get(release), out)) {
                counts.need(releases.get(release).abilities.target());
                return;
            }
        }
        throw new RdbException(
                RdbException.Kind.UNSUPPORTED,
                -1,
                "data that the family of " + releases.get(0).abilities.target() + " can hold",
                "another family's in the key \"" + name.toBytes().abbreviate(100) + "\"");
    }

    private boolean tryWriting(Slice name, Release release, RdbOutput out) throws IOException {
        if (release.abilities.loads(encoder.storedType())) {
            encoder.writeKey(name, attributes, out);
            return true;
        }
        rewritten.close();
        release.rewriter.rewrite(encoder.openKey(name, attributes), rewritten);
        if (!losses.areWithin(Set.of())) {
            losses.moveTo(new Losses());
            return false;
        }
        rewritten.writeTo(out.buffer());
        return true;
    }

    @Override
    public void close() throws IOException {
        try (encoder;
                rewritten) {
            for (Release release : releases) {
                release.rewriter.close();
            }
        }
    }
}
