package io.rdbkit.inspector;

import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.inspector.damage.repair.Repair;
import io.rdbkit.inspector.damage.repair.RepairFinder;
import io.rdbkit.inspector.damage.salvage.ImageSalvage;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Writes a loadable snapshot from a damaged one: cut short, without its header, partly overwritten, or somewhere inside
 * a disk image. Every key that is kept passes the checks of {@link Verifier}.
 *
 * <pre>{@code
 * try (SalvageReport report = Salvager.salvage(damaged, rescued, SalvageOptions.defaults())) {
 *     report.forEach(SalvageFinding.Kind.LOST_KEY, Long.MAX_VALUE, lost -> System.out.println(lost.name()));
 * }
 * }</pre>
 */
public final class Salvager {
    private Salvager() {}

    /** Salvages one file to another, which must not exist yet. */
    public static SalvageReport salvage(Path input, Path output, SalvageOptions options) throws IOException {
        return salvage(Source.of(input), Destination.of(output), options);
    }

    /**
     * Repairs the snapshot exactly, or else rescues what it can. An output file is whole or absent, and the input is never written. A pipe or a compressed
     * input is first copied to a temporary file.
     *
     * @throws RdbException if the input holds neither a snapshot's header nor any of its records
     * @throws DataLossException if the target cannot hold some rescued data, and that loss is not allowed
     * @throws FileAlreadyExistsException if the output exists and is not to be overwritten
     * @throws UsageException if the output is the input, or the options do not suit the input
     */
    public static SalvageReport salvage(Source input, Destination output, SalvageOptions options) throws IOException {
        return ImageSalvage.salvage(input, output, options);
    }

    /**
     * Visits every snapshot and fragment in a file or on a disk, in the order of their offsets. Of the options, only the
     * writer and the keeping of partial values count.
     */
    public static void list(Source input, SalvageOptions options, Listener<FoundSnapshot> listener) throws IOException {
        ImageSalvage.list(input, options, listener);
    }

    /**
     * Salvages each snapshot and fragment that {@link #list} finds to a file of its own. All the files appear or none,
     * and then the listener hears of them, once.
     *
     * @throws RdbException if the input holds none
     * @throws DataLossException if a target cannot hold some rescued data, and that loss is not allowed
     */
    public static void salvageAll(
            Source input, DestinationFolder folder, SalvageOptions options, Listener<List<SalvagedSnapshot>> listener)
            throws IOException {
        ImageSalvage.salvageAll(input, folder, options, listener);
    }

    /**
     * Says what happened to a snapshot, if that is one of the things that {@link #salvage} tries to undo. It is empty for
     * an undamaged snapshot and for other damage. It reads the input a few times, and writes no output.
     */
    public static Optional<Diagnosis> diagnose(Source input) throws IOException {
        try (Image image = Image.open(input);
                Repair repair = new RepairFinder(image, 0, VerifyOptions.defaults()).find()) {
            return Optional.ofNullable(repair);
        } catch (RdbException cannotBeOpened) {
            return Optional.empty();
        }
    }
}
