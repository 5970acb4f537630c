apiVersion: 1
datasources:
  - name: BridgeMonitor
    uid: bridgemon # the dashboards name this
    type: influxdb
    access: proxy
    url: $INFLUXDB_URL
    jsonData:
      version: InfluxQL
      dbName: bridge
      httpMode: POST
      timeInterval: 1m # the usual step between windows
