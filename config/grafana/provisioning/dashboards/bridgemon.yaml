apiVersion: 1
providers:
  - name: BridgeMonitor
    folder: BridgeMonitor
    type: file
    options:
      path: /etc/grafana/dashboards
