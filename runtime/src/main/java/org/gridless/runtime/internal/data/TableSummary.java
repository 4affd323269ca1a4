package org.gridless.runtime.internal.data;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.spi.Results;

/** Says how a data file is read. */
public final class TableSummary {
    private static final Map<Character, String> SEPARATORS =
            Map.of(',', "comma", ';', "semicolon", '\t', "tab", Rows.BLANKS, "blanks");

    private TableSummary() {}

    /** The layout, what the key {@code data} takes from the file or why it cannot, and the range of each column. */
    public static Results of(Request request, Consumer<String> warnings) {
        Sheet sheet = Sheet.read(request, name -> true, true);
        Consumer<String> aboutFile = text -> warnings.accept(request.about(text));
        sheet.warnings().forEach(aboutFile);
        Results summary = Results.EMPTY
                .with("encoding", sheet.charset().name())
                .with(
                        "separator",
                        sheet.columns().size() == 1
                                ? "none"
                                : SEPARATORS.getOrDefault(sheet.separator(), String.valueOf(sheet.separator())))
                .with("header", sheet.headerLine() == 0 ? "none" : "line " + sheet.headerLine())
                .with("rows", sheet.rows());
        try {
            Selection selection = new Selection(request, false, warnings);
            Samples samples = selection.data(sheet);
            summary = summary.with(
                            "rows_skipped", samples.count() - samples.complete().count())
                    .with("read_as", selection.roles());
        } catch (InputException unclear) {
            if (!request.coordinates().isEmpty() || !request.values().isEmpty()) {
                throw unclear;
            }
            summary = summary.with("refused_as_data", unclear.reason());
        }
        return summary.with(
                "columns",
                sheet.columns().stream()
                        .map(column -> column(sheet, column, aboutFile))
                        .toList());
    }

    private static Results column(Sheet sheet, Sheet.Column column, Consumer<String> warnings) {
        Results about = Results.EMPTY.with("column", sheet.number(column)).with("name", column.name());
        if (column.firstText().isPresent()) {
            return about.with("note", "text: " + column.firstText().get());
        }
        double[] numbers;
        try {
            numbers = sheet.numbers(column, List.of(column), warnings);
        } catch (InputException ambiguous) {
            return about.with("note", ambiguous.reason());
        }
        DoubleSummaryStatistics range =
                Arrays.stream(numbers).filter(number -> !Double.isNaN(number)).summaryStatistics();
        about = about.with("missing", numbers.length - range.getCount());
        return range.getCount() == 0 ? about : about.with("min", range.getMin()).with("max", range.getMax());
    }
}
