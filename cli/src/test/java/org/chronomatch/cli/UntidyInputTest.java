package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each kind of untidiness, in several of its forms. In the tables a ¶ is a line break, a → a tab, and § parts the columns. An
 * outcome is a part of the events that has to be there, or after a ! a part of the refusal.
 */
class UntidyInputTest {
    private static final String EACH = "MATCH DIFFERENT EDGES (a)-[x]->(b) WITHIN 1 day";

    @TempDir
    Path folder;

    private Cli run(String command, String rule, String text, String options) throws IOException {
        Path input = Files.writeString(
                folder.resolve("input"), text.replace('¶', '\n').replace('→', '\t'));
        return Cli.run(
                command,
                "-e",
                rule,
                input,
                options == null
                        ? List.of()
                        : Stream.of(options.split(" ", -1))
                                .map(word -> word.replace('·', ' '))
                                .toList());
    }

    private static void assertOutcome(Cli run, String outcome) {
        if (outcome.startsWith("!")) {
            run.assertRefused(outcome.substring(1));
        } else {
            assertThat(run.result()).as(run.err()).contains(outcome);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '~', textBlock = """
   2026-05-04 10:00:05 § --time-format yyyy-MM-dd·HH:mm:SS § !write ss
   2026-05-04 10:00:05.120 § --time-format yyyy-MM-dd·HH:mm:ss.sss § !write SSS
   04/05/2026 10:05 § --time-format dd/MM/yyyy·HH:MM § !write mm
   2026-05-04 § --time-format yyyy-mm-dd § !write MM
   2026-05-04 10:05 § --time-format %Y-%M-%d·%H:%m § !write MM
   04.05.2026 09:15 § --time-format %d.%m.%Y·%I:%M § !AM or PM
   2026-05-04 3:07 PM § --time-format YYYY-MM-DD·hh:mm·A § 2026-05-04T15:07:00Z
   20260504T100005.5Z § --time-format %Y%m%dT%H%M%S.%fZ --zone Asia/Tokyo § 2026-05-04T10:00:05.500Z
   2026-05-04 10:00 UTC § --time-format yyyy-MM-dd·HH:mm·'UTC' --zone Asia/Tokyo § 2026-05-04T10:00:00Z
   2026-124 10h § --time-format yyyy-DDD·HH'h' § 2026-05-04T10:00:00Z
   30/12/99 § --time-format dd/MM/yy § 1999-12-30
   1/2/68 § --time-format %m/%d/%y § 2068-01-02
   2026-11-01 01:30 EST § --time-format yyyy-MM-dd·HH:mm·z § 2026-11-01T06:30:00Z
   2026-11-01 01:30 CST § --time-format %F·%R·%Z § 2026-11-01T07:30:00Z
   2026-07-01 12:00 CET § § 2026-07-01T11:00:00Z
   Sun Nov  1 01:30:00 PDT 2026 § § 2026-11-01T08:30:00Z
   2026-07-01 12:00 IST § § !--zone
   2026-07-01 12:00 IST § --zone Asia/Kolkata § 2026-07-01T06:30:00Z
   2026-10-25 01:30 BST § --zone Europe/London § 2026-10-25T00:30:00Z
   20260407 § § 2026-04-07T00:00:00Z
   2026040710 § § 2026-04-07T10:00:00Z
   202604071045 § § 2026-04-07T10:45:00Z
   20260407104501250 § § 2026-04-07T10:45:01.250Z
   202604071045 § --time-unit s § "time":202604071045,
   Apr  7 10:15:02 § § !--year
   Dec 31 23:59:59¶b→c→Jan  1 00:00:01 § --year 2025 § 2026-01-01T00:00:01Z
   0407 10:15 § --time-format MMdd·HH:mm --year 2026 § 2026-04-07T10:15:00Z
   Mar 25, 2026 @ 09:00:00.250 § § 2026-03-25T09:00:00.250Z
   25. März 2026 um 09:00 Uhr § § 2026-03-25T09:00:00Z
   25 de marzo de 2026 9:00 p.m. § § 2026-03-25T21:00:00Z
   25 déc. 2026 à 09h05 § § 2026-12-25T09:05:00Z
   2026-03-25_09:00:00 § § 2026-03-25T09:00:00Z
   2026-03-25 - 24:00:00 § § 2026-03-26T00:00:00Z
   1774429200¶b→c→1774429201500 § § "time":1774429201.5,
   1774429200000000¶b→c→1774429201 § § "time":1774429201000000,
   1000000000¶b→c→99999999999¶c→d→1000000000000 § § "time":1000000000000,
   1601-01-01T00:00:00Z¶b→c→2026-03-25T09:00:00.4815163Z § § 2026-03-25T09:00:00.481516300Z
   0001-01-01T00:00:00Z¶b→c→2026-03-25T09:00:00.481516342Z § --skip-bad § 2026-03-25T09:00:00.481516342Z
   2026-03-25T09:00:00.481516342Z¶b→c→9999-12-31T00:00:00Z § § !line 3: the time '9999-12-31
   3 § --time-unit h § "time":10800,
   10:00:01.5 § § "time":36001.5,
   23:59:00¶b→c→00:01:00 § § !DATE+TIME
   """)
    void aTimeIsReadAsItsWriterMeantOrRefused(String times, String options, String outcome) throws IOException {
        assertOutcome(run("match", EACH, "src→dst→time¶a→b→" + times, options), outcome);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '~', textBlock = """
   src→dst→time→n¶a→b→1→"¶b→c→2→"¶c→d→3→x § § 3 § "n":"\\""
   src→n→dst→time¶a→"C:\\\\x.exe"→b→1¶b→"C:\\\\y.exe" /q→c→2 § § 2 § "n":"\\"C:\\\\\\\\x.exe\\""
   src|dst|time|n¶a|b|1|"5 inch¶b|c|2|x § § 2 § "n":"\\"5 inch"
   src→dst→time→n¶a→b→1→"two¶lines"¶b→c→2→"say ""hi""\" § § 2 § "n":"two\\nlines"
   src,dst,time,n¶a,b,1,"C:\\\\dir"¶b,c,2,"5\\""¶c,d,3,"x\\", y" § § 3 § "n":"C:\\\\dir"
   src,dst,time,n¶a,b,1,"dir\\"¶b,c,2,"dir\\" § § 2 § "n":"dir\\\\"
   src,dst,time,n¶a,b,1,x\\, y § --escape \\ § 1 § "n":"x, y"
   'src','dst','time','n'¶'a','b',1,'x, y' § § 1 § "n":"x, y"
   src, dst, time, n¶a, b, 1, "x, y" ¶b,c,2, "5 inch § § 2 § "n":"x, y"
   src,dst,time,n¶a,b,1,"¶b,c,2," § --quote none § 2 § "n":"\\""
   src^dst^time¶a,1^b^1 § --delimiter ^ § 1 § "a":"a,1"
   Account;4711;EUR¶Period;01.03.2026;31.03.2026¶¶Date;Payer;Payee;Sum¶25.03.2026;a;b;1 § § 1 § "a":"a"
   From:,Ann,To:,Bob¶Opening,120,EUR,¶date,from,to,sum¶2026-03-25,a,b,1 § § 1 § "a":"a"
   Konto;4711;EUR¶Tag;Von;An;Betrag¶25.03.2026;a;b;1 § --source 2 --target 3 --time 1 § 1 § "Betrag":1
   1,2,3¶4,5,6¶7,8,9 § --skip-lines 1 --header --source 4 --target 5 --time 6 § 1 § "a":"7"
   from,to,01x04x2026¶b,c,02x04x2026 § --time-format dd'x'MM'x'yyyy § 2 § "a":"from"
   #ops,bot,1¶#dev,bot,2¶bot,#ops,3 § § 3 § "a":"#dev"
   #ops→bot→1¶bot→#ops→2 § --delimiter tab § 2 § "a":"#ops"
   src,dst,time,sum¶a,b,1,5¶Subtotal,,,5¶b,c,2,5¶,,Grand Total:,10¶(2 rows) § § 2 § "a":"b"
   src,dst,time,sum¶Total,b,1,5¶,,,5¶ § § 1 § "a":"Total"
   "src","dst","time"¶a,b,1¶\uFEFF"src","dst","time"¶b,c,2 § § 2 § "a":"b"
   ts,sa,da,dp¶1,a,b,22¶Summary¶flows,bytes¶1,9¶ts,sa,da,dp¶2,b,c,22 § § 2 § "a":"b"
   day,clock,src,dst¶2026-03-25,09:00,a,b § --time day+clock § 1 § 2026-03-25T09:00:00Z
   Booking Date,Booking Time,src,dst¶25.03.2026,09:00,a,b § § 1 § 2026-03-25T09:00:00Z
   day,time,src,dst¶2026-03-25,09:00:01,a,b § § 1 § 2026-03-25T09:00:01Z
   // dump¶# of today¶{"src":1,"dst":2,"time":1,"n":NaN} § § 1 § "a":"1"
   [ {"src":1,"dst":2,"time":1,"n":1.10},¶ {"src":2,"dst":3,"time":2} ] § § 2 § "n":1.10
   {¶ "src": 1,¶ "dst": 2, "time": 1¶}¶{¶ "src": 2, "dst": 3, "time": 2¶} § § 2 § "a":"2"
   {"Records":[{"src":1,"dst":2,"time":1}]}{"Records":[]}¶{"Records":[{"src":2,"dst":3,"time":2}]} § § 2 § "a":"2"
   {"made_at":5,"nodes":[{"id":1}],"data":{"links":[{"source":1,"target":2,"time":1}]},"next":null} § § 1 § "a":"1"
   {"tags":[{"time":9}],"src":1,"dst":2,"time":1} § § 1 § "time":1,
   {"a":[{"u":1,"v":2,"t":1}],"b":[{"u":3,"v":4,"t":1}]} § --records b § 1 § "a":"3"
   {0A1B2C3D-0000},{0A1B2C3D-0001},5 § § 1 § "time":5,
   1775556000.1→CHhAvVGS1DHFjwGM9→10.0.0.1→5→10.0.0.2→22→tcp→-→1.5→900→0→SF→T→F→0→Sh→1→1→1→1→(empty)¶#close→x § § 1 § "orig_bytes":900
   #fields→ts→id.orig_h→id.resp_h→source→n¶1→a→b→HTTP→\\xe6\\x97\\xa5\\x09\\xff § § 1 § "n":"日\\t\\\\xff"
   ts→id.orig_h→id.resp_h→service→n¶1→a→b→-→x § § 1 § "properties":{"n":"x"}
   """)
    void aLayoutIsReadAsItsWriterMeant(String text, String options, int edges, String shown) throws IOException {
        assertThat(run("match", EACH, text, options).result())
                .hasLineCount(edges)
                .contains(shown);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '~', textBlock = """
   src,dst,time,n¶a,b,1,"x, y"¶b,c,2,"x" y § TRUE § --quote none
   src,dst,time,n¶a,b,1,"cut of § TRUE § quote is not closed
   bot #ops 1¶#ops bot 2 § TRUE § --delimiter space
   src,dst,time¶a,b,1¶time,src,dst¶2,b,c § TRUE § another header
   src,dst,time,sum¶a,b,1,5¶,,,5¶b,c,2,5 § TRUE § line 3
   a,b¶1,2 § TRUE § a time
   step,nameOrig,nameDest¶1,a,b § TRUE § --time-unit
   hour,src,dst,time2¶1,a,b,3 § TRUE § --time
   src,dst,time,Status,status¶a,b,1,x,y § x.status = 'y' § --rename status=other
   [{"src":1,"dst":2,"time":1},{"src":2, § TRUE § cut off
   [[1,2,3]] § TRUE § no JSON object
   {"a":[{"u":1,"v":2,"t":1}],"b":[{"u":3,"v":4,"t":1}]} § TRUE § --records a
   {"a":[{"u":1,"v":2,"t":1}]}¶{"b":[{"u":3,"v":4,"t":1}]} § TRUE § has no list 'a'
   """)
    void whatCouldMeanTwoThingsIsRefused(String text, String condition, String advice) throws IOException {
        run("count", EACH.replace("WITHIN", "WHERE " + condition + " WITHIN"), text, null)
                .assertRefused(advice);
    }

    @Test
    void anOptionOrABareWindowSettlesWhatARuleCouldNotTell() throws IOException {
        assertThat(run("count", AnalystRules.RELAY, "step,src,dst¶1,a,b¶3,b,c", null)
                        .result())
                .isEqualTo("1");
        assertThat(run("count", AnalystRules.RELAY, "step,src,dst¶1,a,b¶3,b,c¶4,b,d", "--window 3h --time-unit h")
                        .result())
                .isEqualTo("1");
        assertThat(run(
                                "count",
                                EACH.replace("WITHIN", "WHERE x.status = 'x' AND x.other = 'y' WITHIN"),
                                "src,dst,time,Status,status¶a,b,1,x,y",
                                "--rename status=other")
                        .result())
                .isEqualTo("1");
    }

    @Test
    void aPipeThatShowsItsQuotingTooLateIsRefused() {
        Cli.piped(Cli.text("src\tdst\ttime\tn\na\tb\t1\t\"x\"\nb\tc\t2\t\"x\" y\n"), "count", "-e", EACH, "-")
                .assertRefused("line 3", "--quote none");
        Cli.piped(Cli.text("src,dst,time,n\na,b,1,\"\\\\\"\nb,c,2,\"\\\"x\"\n"), "count", "-e", EACH, "-")
                .assertRefused("line 3", "--escape");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sa,da,ts,dp,ibyt",
                "Source IP, Destination IP, Timestamp, Destination Port, Total Length of Fwd Packets",
                "source.ip,destination.ip,@timestamp,destination.port,source.bytes",
                "srcip,dstip,stime,dsport,sbytes"
            })
    void everyFlowLogHasAPortAndBytes(String header) throws IOException {
        assertThat(run(
                                "count",
                                EACH.replace("WITHIN", "WHERE x.port = 22 AND x.bytes = 900 WITHIN"),
                                header + "¶a,b,1,22,900",
                                null)
                        .result())
                .isEqualTo("1");
    }

    @Test
    void suricataGivesOneEdgeForAConnectionAndAnAlertItsOwnTime() throws IOException {
        UnaryOperator<String> record = type ->
                "{\"timestamp\":9,\"event_type\":\"%s\",\"src_ip\":\"a\",\"dest_ip\":\"b\",\"%s\":{\"start\":1}}¶"
                        .formatted(type, type.equals("netflow") ? type : "flow");
        assertThat(run("count", EACH, record.apply("netflow").repeat(2) + record.apply("flow"), null)
                        .result())
                .isEqualTo("1");
        assertThat(run("count", EACH, record.apply("netflow").repeat(2), null).result())
                .isEqualTo("2");
        assertThat(run("match", EACH, record.apply("flow") + record.apply("alert"), "--label event_type")
                        .result()
                        .lines())
                .map(line -> JsonLines.json(line).get("time").asInt())
                .containsExactly(1, 9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '~', textBlock = """
            src,dst,time,n¶a,b,1,1.200 €¶a,b,2,2.500 €               § !--decimal
            src;dst;time;n¶a;b;1;$1.200                               § !--decimal
            src,dst,time,n¶a,b,1,$2000¶a,b,2,€2000                    § !'€2000'
            src,dst,time,n¶a,#REF!,1,2000                             § !spreadsheet
            src,dst,time,n¶a,4.11111E+15,1,2000                       § !spreadsheet
            src,dst,time,n¶="008",b,1,2000                            § "a":"008"
            src,dst,date,time,tz,n¶a,b,2026-03-25,01:50,PDT,2000      § 08:50:00Z
            src,dst,block,n¶a,b,20100101,2000                         § "time":20100101
            src|dst|time|n¶---+---+---¶a|b|1|2000¶Generated by me     § "n":2000
            ~#Version: 1¶#Fields: date time src-ip dst-ip n¶2026-03-25 09:00:00 a b 2000~ § "n":2000
            """)
    void whatOtherProgramsDoToATableIsUndoneOrRefused(String text, String outcome) throws IOException {
        String rule = "MATCH (a)-[x]->(b) WHERE x.n > 1000 WITHIN 10";
        assertOutcome(run("match", rule, text, text.contains("block") ? "--time block" : null), outcome);
    }

    @Test
    void aTitleThatLooksLikeARecordIsNeverCounted() throws IOException {
        run("count", EACH, "Statement,ACME,2026-03-31¶from,to,date¶a,b,2026-03-01", "--skip-bad")
                .assertRefused("--skip-lines 1");
    }
}
