package org.chronomatch.server.http;

import io.javalin.http.Context;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.chronomatch.server.service.Refusal;
import org.chronomatch.text.Spelling;
import org.chronomatch.text.Texts;

/** The parameters of a request. A misspelt one is refused, since a filter that is not applied would pass all. */
final class QueryParameters {
    private final Context request;

    QueryParameters(Context request) {
        this.request = request;
    }

    /** Refuses a name that is one slip of the pen from some of these. Others are passed over, as a cache's may be. */
    QueryParameters knowing(List<String> names) {
        for (String given : request.queryParamMap().keySet()) {
            String suggestion = names.contains(given) || given.length() < 4 ? "" : Spelling.suggestion(given, names);
            if (!suggestion.isEmpty()) {
                throw new Refusal(
                        400,
                        "there is no parameter " + Texts.quote(given) + "; " + suggestion + "the parameters are "
                                + Texts.list(names));
            }
        }
        return this;
    }

    List<String> all(String name) {
        return request.queryParams(name);
    }

    /** The values of a parameter that may be repeated, or have several with commas between them. */
    List<String> choices(String name, List<String> allowed) {
        List<String> chosen = all(name).stream()
                .flatMap(value -> Stream.of(value.toLowerCase(Locale.ROOT).split(",", -1)))
                .toList();
        for (String choice : chosen) {
            if (!allowed.contains(choice)) {
                throw new Refusal(
                        400, name + " must be one of " + Texts.list(allowed) + ", not " + Texts.quote(choice));
            }
        }
        return chosen;
    }

    long number(String name, long otherwise) {
        String text = request.queryParam(name);
        return text == null ? otherwise : parse(name, text);
    }

    static long parse(String name, String text) {
        if (!text.matches("[0-9]{1,18}")) {
            throw new Refusal(400, name + " must be a whole number, not " + Texts.quote(text));
        }
        return Long.parseLong(text);
    }
}
