package org.gridless.runtime.internal.sweep;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The CSV file of a sweep. Each row is appended by one write. A row that brings a new column has the file rewritten,
 * and replaced in one step.
 */
final class TableFile implements Closeable {
    private final Path path;
    private final Plan plan;
    private final List<String> lead = new ArrayList<>();
    private Set<String> columns = new LinkedHashSet<>();
    private @Nullable RandomAccessFile out;
    private long length;
    private long rows;
    private long failed;

    TableFile(Path path, Plan plan) {
        this.path = path;
        this.plan = plan;
        for (Axis axis : plan.axes()) {
            lead.add(Cells.text(Line.isReserved(axis.name()) ? "parameters." + axis.name() : axis.name()));
        }
        lead.add("status");
    }

    long rows() {
        return rows;
    }

    long failed() {
        return failed;
    }

    /** Takes up the rows that the file has, and checks that they are the first ones of the plan. */
    void resume() throws IOException {
        open();
        try (BufferedReader in = Files.newBufferedReader(path)) {
            List<String> header = Cells.split(Objects.requireNonNullElse(in.readLine(), ""));
            if (header.size() <= lead.size() || !header.subList(0, lead.size()).equals(lead)) {
                throw changed(1);
            }
            columns.addAll(header.subList(lead.size(), header.size() - 1));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                List<String> cells = Cells.split(line);
                if (rows == plan.size()
                        || cells.size() != header.size()
                        || !line.startsWith(Line.join(plan.values(rows)))) {
                    throw changed(rows + 2);
                }
                count(cells.get(lead.size() - 1));
            }
        }
    }

    private InputException changed(long line) {
        return new InputException("", "the table has changed since the sweep wrote it; delete it, or name another")
                .at(path + ":" + line);
    }

    void append(Line line) throws IOException {
        RandomAccessFile file = out;
        if (file == null || !line.results().keySet().stream().allMatch(this::hasPlace)) {
            file = widen(line.results().keySet());
        }
        byte[] bytes = format(line.parameters() + line.status(), line.results(), line.message())
                .getBytes(StandardCharsets.UTF_8);
        try {
            file.write(bytes);
        } catch (IOException full) {
            file.setLength(length);
            throw full;
        }
        length += bytes.length;
        count(line.status());
    }

    private void count(String status) {
        rows++;
        failed += status.equals(Line.OK) ? 0 : 1;
    }

    private boolean hasPlace(String name) {
        return columns.contains(name) || (columns.contains(name + "_re") && columns.contains(name + "_im"));
    }

    /** A result that is real in this row and complex in another fills both parts. */
    private String format(String start, Map<String, String> results, String message) {
        StringBuilder text = new StringBuilder(start);
        for (String column : columns) {
            String cell = results.get(column);
            if (cell == null && (column.endsWith("_re") || column.endsWith("_im"))) {
                String real = results.get(column.substring(0, column.length() - 3));
                cell = real == null || column.endsWith("_re") ? real : "0.0";
            }
            text.append(',').append(cell == null ? "" : cell);
        }
        return text.append(',').append(message).append('\n').toString();
    }

    private RandomAccessFile widen(Set<String> names) throws IOException {
        List<String> old = List.copyOf(columns);
        columns = new LinkedHashSet<>();
        for (String name : old) {
            boolean complex = names.contains(name + "_re") && names.contains(name + "_im") && !names.contains(name);
            columns.addAll(complex ? List.of(name + "_re", name + "_im") : List.of(name));
        }
        for (String name : names) {
            if (!hasPlace(name)) {
                columns.add(name);
            }
        }
        Path partial = path.resolveSibling("." + path.getFileName() + ".part");
        try {
            try (Writer wider = Files.newBufferedWriter(partial)) {
                wider.write(Stream.concat(lead.stream(), columns.stream())
                        .collect(Collectors.joining(",", "", ",message\n")));
                if (rows > 0) {
                    copyRows(old, wider);
                }
            }
            close();
            Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        return open();
    }

    private void copyRows(List<String> old, Writer wider) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(path)) {
            in.readLine();
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                List<String> cells = Cells.split(line);
                Map<String, String> results = new HashMap<>();
                for (int c = 0; c < old.size(); c++) {
                    if (!cells.get(lead.size() + c).isEmpty()) {
                        results.put(old.get(c), cells.get(lead.size() + c));
                    }
                }
                wider.write(
                        format(String.join(",", cells.subList(0, lead.size())), results, cells.get(cells.size() - 1)));
            }
        }
    }

    private RandomAccessFile open() throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
        out = file;
        length = Journal.dropTornLine(file);
        file.seek(length);
        return file;
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
        }
    }
}
