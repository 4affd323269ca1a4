package org.gridless.cli;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.StressColors;
import org.gridless.numerics.view.SceneMesh;
import org.gridless.spi.Results;
import org.gridless.spi.output.Palette;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Values;

/** Samples a scene, as the tree of data that the script of its page reads. Belongs to one thread. */
final class SceneData {
    /** The most states in time, which are evenly picked. */
    private static final int MAX_TIMES = 25;

    /** No state is added once the page holds so many numbers, which is about 50 MB. */
    private static final long MAX_NUMBERS = 10_000_000;

    /** The colors of a palette that the page interpolates between. */
    private static final int COLORS = 33;

    private static final List<String> AXES = List.of("x", "y", "z");

    private final Scene scene;
    private final SceneMesh mesh;
    private final int d;

    /**
     * One number at each point.
     *
     * @param moves the axis along which it deforms the shape; -1 for none
     */
    private record Layer(Scene.Quantity quantity, String name, double[] values, int moves) {}

    private record Sampled(Scene.State state, List<Layer> layers) {}

    SceneData(Scene scene) {
        this.scene = scene;
        mesh = SceneMesh.of(scene);
        d = mesh.points().dimension();
    }

    Results tree(String title, List<String> warnings) {
        List<Sampled> states = new ArrayList<>();
        long numbers = 0;
        for (Scene.State state : withFewerTimes()) {
            if (numbers < MAX_NUMBERS) {
                states.add(new Sampled(
                        state, state.quantities().stream().flatMap(this::layers).toList()));
                numbers += (long) states.get(states.size() - 1).layers.size()
                        * mesh.points().count();
            }
        }
        List<String> notes = new ArrayList<>(warnings);
        if (states.size() < scene.states().size()) {
            notes.add(
                    "the page holds " + states.size() + " of " + scene.states().size() + " states");
        }
        return Results.EMPTY
                .with("title", title)
                .with("notes", notes)
                .with(
                        "axes",
                        IntStream.range(0, d)
                                .mapToObj(a -> packed(Arrays.copyOf(
                                        mesh.points().axis(a), mesh.points().count())))
                                .toList())
                .with("surface", packed(mesh.surface()))
                .with(
                        "faceOf",
                        packed(mesh.faces()
                                .map(DisplayMesh.NamedFaces::ofTriangle)
                                .orElse(new int[0])))
                .with(
                        "faces",
                        mesh.faces().stream()
                                .flatMap(faces -> faces.points().stream())
                                .map(Values::of)
                                .toList())
                .with(
                        "cuts",
                        mesh.cuts().stream()
                                .map(cut -> Results.EMPTY
                                        .with("axis", cut.axis())
                                        .with("level", cut.level())
                                        .with("section", packed(cut.section())))
                                .toList())
                .with(
                        "states",
                        states.stream().map(state -> tree(state, states)).toList());
    }

    private List<Scene.State> withFewerTimes() {
        List<Scene.State> times = scene.states().stream()
                .filter(state -> state.time().isPresent())
                .toList();
        int count = Math.min(MAX_TIMES, times.size());
        return Stream.concat(
                        scene.states().stream().filter(state -> state.time().isEmpty()),
                        IntStream.range(0, count)
                                .mapToObj(
                                        k -> times.get((int) ((long) k * (times.size() - 1) / Math.max(1, count - 1)))))
                .toList();
    }

    /** The modulus of a vector or a complex number, and then its real components. */
    private Stream<Layer> layers(Scene.Quantity quantity) {
        Values values = FieldReport.sample(quantity.field(), mesh.points());
        boolean vector = quantity.components().isEmpty() && values.components() == d;
        List<Layer> layers = new ArrayList<>();
        if (vector || (values.isComplex() && values.components() == 1)) {
            layers.add(new Layer(quantity, "|" + quantity.name() + "|", values.lengths(), -1));
        }
        for (int c = 0; c < values.components(); c++) {
            String part = vector
                    ? AXES.get(c)
                    : !quantity.components().isEmpty()
                            ? quantity.components().get(c)
                            : values.components() > 1 ? Integer.toString(c) : "";
            String name = (quantity.name() + " " + part).strip();
            layers.add(new Layer(
                    quantity,
                    values.isComplex() ? "re " + name : name,
                    values.re(c),
                    quantity.deforms() && vector ? c : -1));
            if (values.isComplex()) {
                layers.add(new Layer(quantity, "im " + name, values.im(c), -1));
            }
        }
        return layers.stream();
    }

    private static Results tree(Sampled own, List<Sampled> all) {
        List<Sampled> alike = own.state.time().isEmpty()
                ? List.of(own)
                : all.stream().filter(other -> other.state.time().isPresent()).toList();
        return Results.EMPTY
                .with("name", own.state.name())
                .with("time", own.state.time())
                .with(
                        "layers",
                        own.layers.stream()
                                .map(layer -> tree(layer, palette(layer, own.state, alike)))
                                .toList());
    }

    /** Beside a displacement, every other quantity is a stress. */
    private static Palette palette(Layer layer, Scene.State state, List<Sampled> alike) {
        double[][] values = alike.stream()
                .flatMap(sampled -> sampled.layers.stream())
                .filter(other -> other.name.equals(layer.name))
                .map(Layer::values)
                .toArray(double[][]::new);
        boolean stress =
                !layer.quantity.deforms() && state.quantities().stream().anyMatch(Scene.Quantity::deforms);
        return stress ? StressColors.of(values) : Palette.covering(values);
    }

    private static Results tree(Layer layer, Palette palette) {
        return packed(layer.values)
                .with("name", layer.name)
                .with("moves", layer.moves)
                .with("min", palette.min())
                .with("max", palette.max())
                .with(
                        "colors",
                        IntStream.range(0, COLORS)
                                .mapToObj(k -> palette.argb(palette.min() * (1 - k / (COLORS - 1.0))
                                                + palette.max() * (k / (COLORS - 1.0)))
                                        & 0xffffff)
                                .toList());
    }

    /** In single precision, as shares of their range: so no level and no unit costs digits. */
    private static Results packed(double[] values) {
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 ? 0 : range.getMax();
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        for (double value : values) {
            bytes.putFloat(
                    Double.isFinite(value) ? high > low ? (float) ((value - low) / (high - low)) : 0 : Float.NaN);
        }
        return Results.EMPTY
                .with("low", low)
                .with("high", high)
                .with("shares", Base64.getEncoder().encodeToString(bytes.array()));
    }

    private static String packed(int[] numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(numbers);
        return Base64.getEncoder().encodeToString(bytes.array());
    }
}
