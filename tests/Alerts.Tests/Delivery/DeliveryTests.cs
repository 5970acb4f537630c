using System.Text.Json.Nodes;
using BridgeMonitor.Alerts.Delivery;
using BridgeMonitor.Alerts.Delivery.Email;
using BridgeMonitor.Alerts.Delivery.Mqtt;
using BridgeMonitor.Alerts.Delivery.Webhook;
using BridgeMonitor.Core.Mqtt;
using BridgeMonitor.Core.Settings;
using static BridgeMonitor.Alerts.Tests.Desk;

namespace BridgeMonitor.Alerts.Tests.Delivery;

public sealed class DeliveryTests
{
    [Fact]
    public async Task Mqtt_gets_alerts_and_heartbeats_and_what_waited_while_the_broker_was_down()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await broker.ConnectAsync("bridgemon/#");
        using var desk = new Desk(new MqttSubscriberSettings { Broker = broker.Settings, Heartbeat = 0.2 });
        await using (var couriers = new RunningCouriers(desk))
        {
            var raised = desk.Book.Apply([Change(100)])[0];
            Assert.Equal(raised, Json.Read<Alert>((await listener.WaitForAsync(message => message.Topic == "bridgemon/river/alerts")).Text));
            await Wait.UntilAsync(() => listener.Received.Count(message => message.Text.Contains("\"online\"")) >= 2, "two heartbeats");

            await broker.StopAsync();
            desk.Book.Apply([Over(200)]);
            await Wait.UntilAsync(() => couriers.All[0].Problem is not null, "the problem to show");
            await broker.StartAgainAsync();
            await listener.ReconnectAsync();
            await listener.WaitForAsync(message => message.Text.Contains("\"state\":\"cleared\""));
            await Wait.UntilAsync(() => couriers.All[0].Problem is null, "the problem to go");
        }
        Assert.Equal("bridgemon/river/status", (await listener.WaitForAsync(message => message.Text.Contains("\"stopped\""))).Topic);
    }

    [Fact]
    public async Task The_last_will_reveals_a_gateway_whose_link_is_cut()
    {
        using var broker = await Mosquitto.StartAsync();
        using var listener = await broker.ConnectAsync("bridgemon/river/status");
        var port = Loopback.FreePort();
        using var desk = new Desk(new MqttSubscriberSettings { Broker = broker.Settings with { Port = port } });
        await using var couriers = new RunningCouriers(desk);
        using (new ChildProcess("socat", [$"TCP-LISTEN:{port},bind=127.0.0.1,reuseaddr", $"TCP:127.0.0.1:{broker.Port}"]))
        {
            await listener.WaitForAsync(message => message.Text.Contains("\"online\""));
        }
        await listener.WaitForAsync(message => message.Text.Contains("\"offline\""));

        using var latecomer = await broker.ConnectAsync("bridgemon/river/status");
        Assert.True((await latecomer.WaitForAsync(message => message.Text.Contains("\"offline\""))).Retained);
    }

    [Fact]
    public async Task A_webhook_that_was_down_and_then_failing_gets_the_alert_signed_under_one_id()
    {
        using var server = new HookServer { Statuses = new([503]) };
        using var desk = new Desk(server.Settings with { Secret = new Secret("shared key") });
        await using var couriers = new RunningCouriers(desk);
        var raised = desk.Book.Apply([Change(100)])[0];
        await Wait.UntilAsync(() => couriers.All[0].Problem is not null, "the problem to show");
        server.Start();
        await Wait.UntilAsync(() => couriers.All[0].Problem is null, "the delivery");

        Assert.Equal([$"{raised.Id}-1", $"{raised.Id}-1"], server.Posts.Select(post => post.Headers["webhook-id"]));
        var (headers, body) = server.Posts.Last();
        Assert.Equal(raised, Json.Read<Alert>(body));
        Assert.Equal(WebhookSender.Signature("shared key", $"{raised.Id}-1", long.Parse(headers["webhook-timestamp"]!), body), headers["webhook-signature"]);
        Assert.DoesNotContain(couriers.Warnings, warning => warning.Contains("private-token"));
    }

    [Fact]
    public void The_signature_matches_the_published_example_of_Standard_Webhooks() => Assert.Equal(
        "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
        WebhookSender.Signature(WebhookSettings.EncodedKeyPrefix + "MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, """{"test": 2432232314}"""));

    [Fact]
    public async Task Chats_get_the_message_as_plain_text_while_another_subscriber_hangs()
    {
        using var hung = new HookServer { Statuses = new([0, 0, 0, 0, 0, 0, 0]) }.Start();
        using var slack = new HookServer().Start();
        using var teams = new HookServer().Start();
        using var desk = new Desk(hung.Settings, slack.Settings with { Format = WebhookFormat.Slack }, teams.Settings with { Format = WebhookFormat.Teams });
        await using var couriers = new RunningCouriers(desk);
        desk.Book.Apply([Change(100, message: "Channel <!everyone> & more")]);
        await Wait.UntilAsync(() => !slack.Posts.IsEmpty && !teams.Posts.IsEmpty && !hung.Posts.IsEmpty, "the posts");

        Assert.Equal(1, desk.Store.Outbox.Backlog(hung.Settings.Destination).Count);
        Assert.StartsWith("river: stiffness-change (warning)\nChannel &lt;!everyone&gt; &amp; more", (string?)JsonNode.Parse(slack.Posts.First().Body)!["text"]);
        var card = JsonNode.Parse(teams.Posts.First().Body)!["attachments"]![0]!;
        Assert.Equal("application/vnd.microsoft.card.adaptive", (string?)card["contentType"]);
        Assert.Equal("Channel <!everyone> & more", (string?)card["content"]!["body"]![1]!["inlines"]![0]!["text"]);
    }

    [Fact]
    public async Task A_refused_alert_is_set_aside_and_holds_up_no_later_one()
    {
        using var server = new HookServer { Statuses = new([400]) }.Start();
        using var desk = new Desk(server.Settings);
        desk.Book.Apply([Change(100), Over(200)]);
        await using var couriers = new RunningCouriers(desk);
        await Wait.UntilAsync(() => desk.Store.Outbox.Backlog(server.Settings.Destination).Count == 0, "an empty queue");

        Assert.Equal(2, server.Posts.Count);
        Assert.Contains("400", Assert.Single(desk.Store.Outbox.Refused(10)).Reason);
    }

    [Fact]
    public async Task Mail_waits_for_its_server_and_reaches_the_recipients_that_exist()
    {
        using var server = new MailServer();
        using var desk = new Desk(server.Settings with { To = ["gone@example.org", "duty@example.org"] });
        await using var couriers = new RunningCouriers(desk);
        var raised = desk.Book.Apply([Change(100)])[0];
        await Wait.UntilAsync(() => couriers.All[0].Problem is not null, "the problem to show");
        await server.StartAsync();
        await Wait.UntilAsync(() => couriers.All[0].Problem?.Contains("refused gone@example.org") == true, "the delivery");

        var mail = Assert.Single(server.Mail);
        Assert.Equal(("river: stiffness-change (warning)", $"{raised.Id}-1@example.org"), (mail.Subject, mail.MessageId));
        Assert.StartsWith("Stiffness down 14% ± 2%.", mail.TextBody);
    }

    [Fact]
    public async Task A_test_alert_says_who_got_it_and_mail_is_never_sent_in_the_clear_unasked()
    {
        using var server = new MailServer();
        await server.StartAsync();
        using var desk = new Desk(server.Settings with { MinSeverity = AlertSeverity.Critical }, server.Settings with { Name = "strict", Security = MailSecurity.Starttls });
        var results = await AlertCouriers.TestAsync(Site, desk.Settings, "installer", desk.Clock, default);

        Assert.Equal([true, false], results.Select(result => result.Delivered));
        Assert.Contains("STARTTLS", results[1].Problem);
        Assert.Contains("installer", Assert.Single(server.Mail).TextBody);
    }

    [Fact]
    public void A_source_lends_its_broker_unless_a_subscriber_names_one()
    {
        var (source, own) = (new BrokerSettings { Port = 1 }, new BrokerSettings { Port = 2 });
        BrokerSettings Used(params SubscriberSettings[] subscribers) =>
            new AlertSettings { Subscribers = subscribers }.WithDefaultBroker(source).Subscribers.OfType<MqttSubscriberSettings>().Single().Broker!;

        Assert.Equal([source, source, own], [Used(Contact("duty")), Used(new MqttSubscriberSettings()), Used(new MqttSubscriberSettings { Broker = own })]);
    }
}
