package io.rdbkit.converter;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.ReportJson;
import io.rdbkit.reader.Bytes;
import java.util.List;

/** Data of one kind that an output lacks, or would lack. Do not implement this interface. */
public interface Loss {
    /** What kind of data. */
    LossKind kind();

    /** How many keys are affected; or libraries, records, commands or bytes, where the kind is not about keys. */
    long count();

    /** The count with its unit, for people, such as {@code 3 libraries} or {@code 10,000 fields in 2 keys}. */
    default String amount() {
        return Labels.count(count(), kind().unit());
    }

    /** The first few of those keys, or of the libraries' or modules' names, each cut to 256 bytes. */
    List<Bytes> samples();

    /** Whether the caller allowed this kind of loss. */
    boolean isAllowed();

    /** This loss as one JSON object, as in the command's reports. */
    default String toJson() {
        return ReportJson.toJson(this, ReportJson::writeLoss);
    }
}
