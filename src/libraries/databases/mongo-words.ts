// The words that MongoDB, its driver and Mongoose use in the reason for a failure. Where a value may stand too, the log
// keeps only these. A word that is missing here costs only a question mark in a message.
export const VOCABULARY: ReadonlySet<string> = new Set(
  `$convert 2d 2dsphere a after allowed already altered an and any apply are argument array as at bad be because been
  before between bindata bool boolean both bounds bson but by can can't cannot cast caused character characters circular closed
  closing collection command conflict consume contain convert conversion coordinates could create cross date decimal
  decimal128 degenerate did different digit direction disabled document documents does doesn't double duplicate during
  edges element elements empty error exceeded exception execute execution executor exist existing expected expression
  extract fail failed false field fields find first for format found from geo geojson geometry got had has have hex id
  identifier illegal immutable in index input instead int integer interval invalid is it its key keys large last lat
  latitude least length limit lng long longitude loop match matching maximum may minimum missing mode model modifiedpaths
  modify more multi must name negative no non not null number numbers numeric object objectid of oid on one onerror only
  operation operator option or out overflow override parameter parenthesis parse parsing part passing path plan please
  point polygon positive quantifier query range regex regular repeatable required retry ring schema set should size stage
  string strings structure supported supports syntax than that the this time timed timestamp to too transaction trailing type types
  uncaught undefined unexpected unique unit unknown unmatched unrecognized unsupported update uuid valid validation value
  values variable version vertices was were when which while whole with within would write your zero zone`.split(
    /\s+/,
  ),
);
