# By operation. Tests hold each against the schema, and the results against the running API.
customers_create:
  request: &customer {name: Ocean Institute, address: 12 Breakwater, contact: Instrument stores, email: "", mail_certificates: false}
  reply: {id: 1, <<: *customer, void_reason: ""}
instruments_create:
  request:
    customer: 1
    kind: conductivity meter
    serial: "0071"
    ranges: [{quantity: conductivity, unit: mS/cm, low: "0", high: "70", resolution: "0.001"}]
visits_create:
  request: {instrument: 4, received_on: "2024-05-30", order_number: PO-2024-118, condition: Good, accessories: Cable and case}
visits_return_create:
  request: {return_condition: Good, returned_to: Collected at the door}
standards_create:
  request: {kind: reference thermometer, serial: T-900, interval_months: 12}
standards_certificates_create:
  request:
    issuer: Metrology Institute
    number: K-17
    valid_from: "2024-01-10"
    valid_until: "2025-01-10"
    lines: [{quantity: temperature, unit: °C, low: "0", high: "40", absolute: "0.010", k: "2"}]
standards_checks_create:
  request:
    {day: "2024-06-01", quantity: temperature, unit: °C, reference: "0.010", reading: "0.013", limit: "0.010"}
standards_status_create:
  request: {status: suspended, since: "2024-07-01", reason: The probe was dropped.}
instruments_coefficients_create:
  request:
    channel: conductivity
    form: sbe16
    day: "2019-01-23"
    values: {g: "-9.776009e-001", h: "1.367521e-001", i: "-2.643593e-004", j: "3.768382e-005"}
sessions_create:
  request:
    instrument: 4
    procedure: 1
    standards: {salinometer: 1, thermometer: 2, bath: 3}
    performed_on: "2024-06-03"
    temperature_start: "20.4"
    humidity_start: "48"
sessions_partial_update:
  request:
    conformity: {rule: guard_band, factor: "1", items: {conductivity: {lower: "-0.5", upper: "0.5"}}}
sessions_readings_create:
  request:
    readings:
      - {point: 3, column: C, row: 1, text: "49.792", was: "49.792"}
      - {point: 3, column: C, row: 7, text: "49.770"}
sessions_leave_out_create:
  request: {point: 3, column: C, row: 7, reason: A bubble in the cell.}
sessions_points_create:
  request: {item: conductivity, nominal: "12"}
sessions_notes_create:
  request: {text: The cell was rinsed twice.}
sessions_imports_create:
  request: {file: 1, item: conductivity, columns: {C: 0, t: 1}, spans: [{point: 3, first: 2, last: 7}]}
sessions_submit_create:
  request: {skip_empty_because: Not ordered.}
certificates_amend_create:
  request: {reason: The customer's address was wrong.}
certificates_list:
  reply:
    next: null
    previous: null
    results:
      - id: 1
        url: http://127.0.0.1:8000/api/v1/certificates/1/
        number: 2024-0001
        status: issued
        sha256: 9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08
        pdf: http://127.0.0.1:8000/api/v1/certificates/1/pdf/
        dcc: http://127.0.0.1:8000/api/v1/certificates/1/dcc/
        session: 1
        customer: 1
        customer_name: Ocean Institute
        instrument: 4
        instrument_name: Conductivity meter
        serial: "0071"
        performed_on: "2024-06-03"
        issued_on: "2024-06-04"
        replaces: null
        replaced_by: null
        reason: null
changes_list:
  reply:
    results: [{id: 1, event: issued, certificate: 1, number: 2024-0001, at: "2024-06-04T09:30:00Z"}]
    next: null
    cursor: 1
budgets_evaluate_create:
  request: &budget
    model: ["C_ref = conductivity(S, t, p)", E = C - C_ref]
    unit: mS/cm
    inputs:
      C:
        unit: mS/cm
        readings: [49.792, 49.803, 49.770, 49.821, 49.775, 49.817]
        components: [{name: repeatability, kind: type_a}]
      S: {value: 36.409, components: [{name: salinometer, kind: rectangular, half_width: 0.01}]}
      t: {value: 20, unit: °C, components: [{name: bath, kind: normal, U: 50, k: 2, unit: mK}]}
      p: {value: 0, unit: dbar}
    coverage: {k: 2}
budgets_create:
  request: {title: Conductivity at 20 °C, document: *budget}
fits_evaluate_create:
  request: {curve: polynomial, degree: 1, x: [0, 1, 2, 3], y: [1, 2, 4, 5]}
  reply:
    curve: polynomial
    unit: ""
    coefficients: [0.9, 1.4]
    u: [0.2645751311064591, 0.1414213562373095]
    covariance: [[0.07, -0.03], [-0.03, 0.02]]
    residual_sd: 0.31622776601683794
    dof: 2
    fitted: [0.9, 2.3, 3.7, 5.1]
    residuals: [-0.1, 0.3, -0.3, 0.1]
    excluded: []
