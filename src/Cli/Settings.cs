using System.CommandLine;
using System.Globalization;
using System.Security.Cryptography;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli;

/// <summary>The settings that every command takes, each from its flag or else from its environment variable.</summary>
internal sealed class Settings(ParseResult parsed)
{
    private const int MostThreads = 1_024;
    private const int LongestClusterName = 63;

    private static readonly Option<string> ServerOption = Shared(
        "server",
        "URL",
        "A gateway's gRPC address; without it, the work is done here"
    );
    private static readonly Option<string> DataOption = Shared("data", "DIR", "The folder of the embedded store");
    private static readonly Option<string> ThreadsOption = Shared("threads", "N", "Compute threads; the default is every core");

    private static readonly Option<string> DatabaseOption = Shared(
        "database",
        "URL",
        "PostgreSQL, in place of the embedded store"
    );
    private static readonly Option<string> RedisOption = Shared("redis", "URL", "Redis, which holds a cluster's membership");

    private static readonly Option<string> LanguageOption = Shared("language", "CODE", "Of a run's report: en, es or pt");

    public Language Language =>
        Read(LanguageOption) is { } code
            ? Language.Find(code) ?? throw new CommandException(Findings.UnknownLanguage(code, Language.Codes).Text)
            : Language.English;

    /// <summary>It has no flag, since other users can see a command's flags.</summary>
    public static string? Token =>
        Variable("ZIKA_TOKEN")?.Trim() switch
        {
            { } token when token.Length == 0 || !token.All(IsPrintable) => throw new CommandException(
                "ZIKA_TOKEN must be printable ASCII with no spaces"
            ),
            var token => token,
        };

    /// <summary>Clusters of different names can share one Redis.</summary>
    public static string Cluster
    {
        get
        {
            string name = Variable("ZIKA_CLUSTER") ?? Silo.ClusterSetup.UsualName;
            if (name.Length > LongestClusterName || !name.All(IsNameLetter))
            {
                throw new CommandException(
                    $"ZIKA_CLUSTER must be at most {LongestClusterName} letters, digits, dots, hyphens and underscores, "
                        + $"not {Wording.Quote(name)}"
                );
            }

            return name;
        }
    }

    public static ServerCertificate? Certificate
    {
        get
        {
            try
            {
                return Variable("ZIKA_TLS_CERT") is { } path ? ServerCertificate.Read(path, Variable("ZIKA_TLS_KEY")) : null;
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
            {
                throw new CommandException(
                    $"ZIKA_TLS_CERT and ZIKA_TLS_KEY must name a certificate and its key in PEM: {error.Message}"
                );
            }
        }
    }

    public static JobPolicy Policy =>
        new(
            (int?)Positive("ZIKA_MAX_JOBS") ?? JobPolicy.UsualMostUnfinished,
            Positive("ZIKA_RETENTION_DAYS") is { } days ? TimeSpan.FromDays(days) : null
        );

    public static TimeSpan? ReadTimeout =>
        Positive("ZIKA_READ_TIMEOUT_SECONDS") is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    public string? Database => Read(DatabaseOption);

    /// <summary>An error does not repeat the address, which may hold a password.</summary>
    public StackExchange.Redis.ConfigurationOptions Redis =>
        (Read(RedisOption) is { } address ? Silo.ClusterSetup.ParseRedis(address) : null)
        ?? throw new CommandException("a cluster needs Redis; set --redis or ZIKA_REDIS to HOST:PORT or a redis:// URL");

    public Uri? Server =>
        Read(ServerOption) switch
        {
            null => null,
            var text
                when Uri.TryCreate(
                    text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}",
                    UriKind.Absolute,
                    out Uri? url
                ) && url.Scheme is "http" or "https" => url,
            var text => throw Refuse(ServerOption, text, "a URL such as http://127.0.0.1:7411"),
        };

    public string Data =>
        Read(DataOption)
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "ZikaCluster"
        );

    public int Threads =>
        Read(ThreadsOption) switch
        {
            null => Environment.ProcessorCount,
            var text
                when int.TryParse(text, CultureInfo.InvariantCulture, out int threads) && threads is >= 1 and <= MostThreads =>
                threads,
            var text => throw Refuse(ThreadsOption, text, $"a whole number from 1 to {MostThreads}"),
        };

    public static void AddTo(RootCommand root)
    {
        root.Add(ServerOption);
        root.Add(DataOption);
        root.Add(DatabaseOption);
        root.Add(RedisOption);
        root.Add(ThreadsOption);
        root.Add(LanguageOption);
    }

    private static Option<string> Shared(string name, string placeholder, string description) =>
        new($"--{name}")
        {
            Description = $"{description} [ZIKA_{name.ToUpperInvariant()}]",
            HelpName = placeholder,
            Recursive = true,
        };

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? text : null;

    private static double? Positive(string name) =>
        Variable(name) switch
        {
            null => null,
            var text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && value is > 0 and <= 100_000 => value,
            var text => throw new CommandException(
                $"{name} must be a number above 0 and at most 100000, not {Wording.Quote(text)}"
            ),
        };

    private static string VariableOf(Option option) => $"ZIKA_{option.Name[2..].ToUpperInvariant()}";

    private static CommandException Refuse(Option option, string text, string expected) =>
        new($"{option.Name} (or {VariableOf(option)}) must be {expected}, not {Wording.Quote(text)}");

    private string? Read(Option<string> option)
    {
        string? text = parsed.GetValue(option) ?? Environment.GetEnvironmentVariable(VariableOf(option));
        return string.IsNullOrEmpty(text) ? null : text;
    }

    private static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_';

    private static bool IsPrintable(char letter) => letter is > ' ' and <= '~';
}
