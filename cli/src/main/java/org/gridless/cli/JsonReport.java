package org.gridless.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.gridless.api.Complex;
import org.gridless.runtime.Report;
import org.gridless.spi.Results;

/** Writes a report as one JSON object. Numbers keep every digit; one that is not finite becomes a string. */
final class JsonReport {
    private JsonReport() {}

    static void write(Report report, List<String> inputs, Writer out) {
        Results head = report.title().isEmpty() ? Results.EMPTY : Results.EMPTY.with("title", report.title());
        head = inputs.isEmpty() ? head : head.with("inputs", inputs);
        write(
                head.with("problem", report.kind())
                        .with("method", report.method())
                        .with("results", report.results())
                        .with("seconds", report.seconds())
                        .with("warnings", report.warnings()),
                false,
                out);
    }

    /** Writes any tree, on one line or indented. */
    static void write(Results tree, boolean indented, Writer out) {
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .build();
        try (JsonGenerator json = factory.createGenerator(out)) {
            if (indented) {
                json.useDefaultPrettyPrinter();
            }
            value(tree, json);
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void value(Object value, JsonGenerator json) throws IOException {
        if (value instanceof Results group) {
            json.writeStartObject();
            for (Map.Entry<String, Object> entry : group.entries().entrySet()) {
                json.writeFieldName(entry.getKey());
                value(entry.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                value(item, json);
            }
            json.writeEndArray();
        } else if (value instanceof Complex complex) {
            json.writeStartObject();
            json.writeNumberField("re", complex.re());
            json.writeNumberField("im", complex.im());
            json.writeEndObject();
        } else if (value instanceof Double number) {
            json.writeNumber(number);
        } else if (value instanceof Number count) {
            json.writeNumber(count.longValue());
        } else {
            json.writeString(value.toString());
        }
    }
}
