using BridgeMonitor.Host.Commands;

return await CommandLine.RunAsync(args);
