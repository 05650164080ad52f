import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * Runs a generated parser as `script.rs` asks. The arguments are its stem, its start rule, a file to
 * warm up on, and the input.
 */
final class Antlr {
    /** Parsing goes on for this long before the first request, to fill the DFAs and run the JIT. */
    private static final long WARM_UP_NANOSECONDS = 10_000_000_000L;

    private record Size(long rules, long tokens) {}

    private Antlr() {}

    /** SLL prediction is the fastest. Only if it fails is the input parsed again with full LL. */
    private static ParseTree parse(String stem, String start, String text)
            throws ReflectiveOperationException {
        Lexer lexer = Class.forName(stem + "Lexer").asSubclass(Lexer.class)
                .getConstructor(CharStream.class).newInstance(CharStreams.fromString(text));
        Parser parser = Class.forName(stem + "Parser").asSubclass(Parser.class)
                .getConstructor(TokenStream.class).newInstance(new CommonTokenStream(lexer));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        try {
            return run(parser, start, PredictionMode.SLL);
        } catch (InvocationTargetException failure) {
            if (!(failure.getCause() instanceof ParseCancellationException)) {
                throw failure;
            }
            parser.reset();
            return run(parser, start, PredictionMode.LL);
        }
    }

    private static ParseTree run(Parser parser, String start, PredictionMode mode)
            throws ReflectiveOperationException {
        parser.getInterpreter().setPredictionMode(mode);
        return (ParseTree) parser.getClass().getMethod(start).invoke(parser);
    }

    /** Neither the end of the input nor a rule that covers no text is counted. */
    private static Size size(ParseTree tree) {
        if (tree instanceof TerminalNode leaf) {
            return new Size(0, leaf.getSymbol().getType() == Token.EOF ? 0 : 1);
        }
        long rules = 0;
        long tokens = 0;
        for (int at = 0; at < tree.getChildCount(); at++) {
            Size child = size(tree.getChild(at));
            rules += child.rules();
            tokens += child.tokens();
        }
        return new Size(tokens == 0 ? 0 : rules + 1, tokens);
    }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        String stem = arguments[0];
        String start = arguments[1];
        String sample = Files.readString(Path.of(arguments[2]));
        String text = Files.readString(Path.of(arguments[3]));
        long started = System.nanoTime();
        while (System.nanoTime() - started < WARM_UP_NANOSECONDS) {
            parse(stem, start, sample);
        }
        BufferedReader requests =
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        ParseTree tree = null;
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            if (request.equals("parse")) {
                // The collector need not keep the last tree while the next is built.
                tree = null;
                tree = parse(stem, start, text);
                System.out.println("done");
            } else if (tree == null) {
                System.out.println("ready");
            } else {
                Size size = size(tree);
                System.out.println(size.rules() + " rules and " + size.tokens() + " tokens");
            }
        }
    }
}
