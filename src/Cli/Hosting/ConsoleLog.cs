using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace ZikaCluster.Cli.Hosting;

/// <summary>
/// The console's log, less one false error: Orleans cannot tell a stopping silo to cancel work that has ended with it anyway.
/// </summary>
internal sealed class ConsoleLog(ConsoleLoggerProvider console) : ILoggerProvider
{
    private const int FailedToAddress = 100_071;

    public static void ReplaceConsoleIn(ILoggingBuilder logging)
    {
        IServiceCollection services = logging.Services;
        services.Remove(services.Single(service => service.ImplementationType == typeof(ConsoleLoggerProvider)));
        services.AddSingleton<ConsoleLoggerProvider>().AddSingleton<ILoggerProvider, ConsoleLog>();
    }

    public ILogger CreateLogger(string categoryName) => new Logger(console.CreateLogger(categoryName));

    public void Dispose()
    {
        // The container disposes of the console's own provider.
    }

    private sealed class Logger(ILogger inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter
        )
        {
            bool isLostCancel = eventId.Id == FailedToAddress
                && formatter(state, exception).Contains("CancelRequestAsync", StringComparison.Ordinal);
            if (!isLostCancel)
            {
                inner.Log(logLevel, eventId, state, exception, formatter);
            }
        }
    }
}
