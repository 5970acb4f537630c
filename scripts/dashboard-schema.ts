// Joins Grafana's published types into the type of a dashboard file, for check-dashboards.sh.
import type * as grafana from '@grafana/schema';
import type * as stat from '@grafana/schema/dist/types/raw/composable/stat/panelcfg/x/StatPanelCfg_types.gen';
import type * as timeline from '@grafana/schema/dist/types/raw/composable/statetimeline/panelcfg/x/StateTimelinePanelCfg_types.gen';
import type * as table from '@grafana/schema/dist/types/raw/composable/table/panelcfg/x/TablePanelCfg_types.gen';
import type * as timeseries from '@grafana/schema/dist/types/raw/composable/timeseries/panelcfg/x/TimeSeriesPanelCfg_types.gen';
import type * as xychart from '@grafana/schema/dist/types/raw/composable/xychart/panelcfg/x/XYChartPanelCfg_types.gen';

/** JSON holds an enum as its value. */
type Json<T> = T extends string ? `${T}` : T extends object ? { [K in keyof T]: Json<T[K]> } : T;

/** An override sets one key of a field's configuration, to a value of that key's type. */
type Property<T, Prefix extends string = ''> = { [K in keyof T & string]-?: { id: `${Prefix}${K}`; value: T[K] } }[keyof T & string];

/** Grafana fills in the options that a panel leaves out. */
type Panel<Type, Options, Custom> = Omit<grafana.Panel, 'type' | 'options' | 'fieldConfig' | 'targets'> & {
  type: Type;
  options?: Partial<Options>;
  targets: InfluxQuery[];
  fieldConfig: {
    defaults: Omit<grafana.FieldConfig, 'custom'> & { custom?: Partial<Custom> };
    overrides: { matcher: grafana.MatcherConfig; properties: (Property<grafana.FieldConfig> | Property<Custom, 'custom.'>)[] }[];
  };
};

/** The schema leaves a query's keys to its data source. These are the InfluxDB plugin's. */
type InfluxQuery = grafana.DataQuery & { query: string; rawQuery: true; resultFormat?: 'time_series' | 'table'; alias?: string };

type Annotation = grafana.AnnotationQuery<InfluxQuery & { fromAnnotations: true; textColumn: string; tagsColumn: string }>;

export type DashboardFile = Json<
  Omit<grafana.Dashboard, 'panels' | 'annotations'> & {
    annotations: { list: Annotation[] };
    panels: (
      | Panel<'stat', stat.Options, object>
      | Panel<'state-timeline', timeline.Options, timeline.FieldConfig>
      | Panel<'table', table.Options, table.FieldConfig>
      | Panel<'timeseries', timeseries.Options, timeseries.FieldConfig>
      | Panel<'xychart', xychart.Options, xychart.FieldConfig>
    )[];
  }
>;
