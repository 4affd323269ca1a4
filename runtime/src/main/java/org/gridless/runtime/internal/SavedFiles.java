package org.gridless.runtime.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.method.SavedRegionField;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.Savable;
import org.gridless.runtime.Report;
import org.gridless.runtime.SavedSolution;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.output.Values;

/** Writes and reads saved solutions. */
public record SavedFiles(Engine engine) {
    private static final String FIT = "interpolation";

    /** A solution is said to be refined for some points only, if its estimate elsewhere is this many times theirs. */
    private static final double LOCAL = 10;

    /** The nodes at which what is written is read back and compared. */
    private static final int CHECKED = 200;

    /**
     * The bytes for the solution of a problem file.
     *
     * @throws InputException with the reason, if it cannot be saved
     */
    public static byte[] bytes(Report report) {
        Map<String, Object> results = report.results().entries();
        Archive out = archive(
                report.solution(),
                "the kind " + report.kind(),
                results.get("error_estimate") instanceof Double estimate
                        ? OptionalDouble.of(estimate)
                        : OptionalDouble.empty(),
                report.warnings());
        if (results.get("points") instanceof Values points) {
            double[] reported = IntStream.range(0, points.size() * points.components())
                    .mapToDouble(k -> points.re(k % points.components())[k / points.components()])
                    .toArray();
            if (!Arrays.equals(reported, out.anyReals("nodes"))) {
                out.put("points", reported);
            }
        }
        return out.bytes();
    }

    private static Archive archive(Solution solution, String what, OptionalDouble estimate, List<String> warnings) {
        Archive out = new Archive().put("written_by", Version.CURRENT);
        double anywhere = 0;
        if (solution instanceof PdeSolution pde) {
            InputException.require(pde.eigenvalues().isEmpty(), "", "modes are not saved");
            saveRegion(pde, pde.nodes(), out.put("kind", "pde"));
            anywhere = pde.errors()
                    .map(errors -> largest(errors.values(), pde.nodes()))
                    .orElse(0.0);
        } else if (solution instanceof ElasticSolution body) {
            InputException.require(body.modes().isEmpty(), "", "modes are not saved");
            InputException.require(
                    body.loadCases().isEmpty(), "", "a file holds one solution, and this has load cases");
            saveRegion(body, body.nodes(), out.put("kind", "elasticity"));
            anywhere = body.errors()
                    .map(errors -> largest(errors.values(), body.nodes()))
                    .orElse(0.0);
        } else if (solution instanceof Interpolant fit && fit instanceof Savable data) {
            data.save(out.put("kind", FIT).putIntegers("dimension", fit.dimension()));
        } else {
            throw new InputException(
                    "",
                    solution instanceof Loaded
                            ? "it was loaded from a file; copy that"
                            : "the format holds solutions of pde and elasticity, and fits of interpolation off surfaces; not one of "
                                    + what);
        }
        List<String> all = new ArrayList<>(warnings);
        if (estimate.isPresent() && Double.isFinite(estimate.getAsDouble())) {
            out.put("error_estimate", Math.max(estimate.getAsDouble(), anywhere));
            if (anywhere > LOCAL * estimate.getAsDouble()) {
                all.add(String.format(
                        Locale.ROOT,
                        "it was refined for the points of its own problem, where its estimate is %.1e; elsewhere that reaches %.1e",
                        estimate.getAsDouble(),
                        anywhere));
            }
        }
        IntStream.range(0, all.size()).forEach(k -> out.put("warning." + k, all.get(k)));
        return out;
    }

    private static double largest(Field errors, Nodes nodes) {
        return Arrays.stream(FieldReport.sample(errors, FieldReport.thinned(nodes.points()))
                        .lengths())
                .filter(Double::isFinite)
                .reduce(0, Math::max);
    }

    /** A plugin's solution may wrap these polynomials in anything, so what would be read back is compared with it. */
    private static void saveRegion(Field solution, Nodes nodes, Archive out) {
        SavedRegionField.save(solution, nodes, out.putIntegers("dimension", solution.dimension()));
        Points all = nodes.points();
        Points some = new Points(all.dimension());
        IntStream.iterate(0, p -> p < all.count(), p -> p + 1 + all.count() / CHECKED)
                .forEach(p -> some.add(all.point(p)));
        Field back = SavedRegionField.load(out, SavedRegionField.nodes(out, solution.dimension()));
        InputException.require(
                FieldReport.sample(back, some).equals(FieldReport.sample(solution, some)),
                "",
                "the format cannot hold it to the last bit");
    }

    /** Writes a solution to a file, which appears whole or not at all. */
    public static void save(Solution solution, Path file) {
        Path partial = file.resolveSibling(
                ".gridless." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        try {
            String what = solution.toString().split("[\\[@]", 2)[0];
            byte[] bytes = archive(solution, "the type " + what, solution.errorEstimate(), solution.warnings())
                    .bytes();
            InputException.require(!Files.exists(file) || Files.isRegularFile(file), "", "it is not a plain file");
            try {
                Files.write(partial, bytes, StandardOpenOption.CREATE_NEW);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw new InputException("", "cannot write " + file + ": " + TextFiles.reason(e));
        } catch (InputException e) {
            throw new InputException("", "cannot write " + file + ": " + e.reason());
        }
    }

    /**
     * Reads a file.
     *
     * @throws InputException that names it, if it is cut, foreign or damaged
     */
    public SavedSolution load(Path file) {
        return loaded(file);
    }

    Loaded loaded(Path file) {
        Archive in;
        try {
            InputException.require(!Files.exists(file) || Files.isRegularFile(file), "", "is not a plain file");
            try (InputStream bytes = Files.newInputStream(file)) {
                in = Archive.read(bytes, Files.size(file));
            }
        } catch (IOException e) {
            throw new InputException("", file + " cannot be read: " + TextFiles.reason(e));
        } catch (InputException e) {
            throw new InputException("", file + " " + e.reason());
        }
        try {
            return read(in);
        } catch (InputException e) {
            throw new InputException(
                    "", file + (e.key().isEmpty() ? " " : " is damaged: " + e.key() + ": ") + e.reason());
        }
    }

    private Loaded read(Archive in) {
        String kind = in.text("kind");
        in.require(Set.of("pde", "elasticity", FIT).contains(kind), "kind");
        int d = in.integer("dimension", 1, 3);
        Optional<Nodes> nodes = kind.equals(FIT) ? Optional.empty() : Optional.of(SavedRegionField.nodes(in, d));
        return new Loaded(
                kind,
                nodes.map(own -> SavedRegionField.load(in, own)).orElseGet(() -> fits().load(in, d)),
                nodes.map(Nodes::domain),
                in.points(in.has("points") ? "points" : "nodes", d),
                in.has("error_estimate") ? OptionalDouble.of(in.real("error_estimate")) : OptionalDouble.empty(),
                IntStream.iterate(0, k -> in.has("warning." + k), k -> k + 1)
                        .mapToObj(k -> in.text("warning." + k))
                        .toList());
    }

    private Savable.Reader fits() {
        return engine.kind(FIT)
                .filter(Savable.Reader.class::isInstance)
                .map(Savable.Reader.class::cast)
                .orElseThrow(() -> new InputException("", "holds a fit; add gridless-solver-meshless to read it"));
    }

    /**
     * Reports a saved solution.
     *
     * @param wishes the keys {@code evaluate} and {@code derivatives}, as a tree of maps, lists and texts
     */
    public Report evaluate(Path file, Map<String, ?> wishes) {
        long start = System.nanoTime();
        Loaded saved = loaded(file);
        HostedRun run = new HostedRun(engine, Host.DEFAULT);
        Document document = Document.of(Path.of(""), Node.of(wishes)).warningTo(run::warn);
        NodeEntry entry = new NodeEntry(document, Scope.EMPTY, "", document.root());
        return engine.report(LoadedKind.solved(saved, entry, (System.nanoTime() - start) * 1e-9), run);
    }
}
