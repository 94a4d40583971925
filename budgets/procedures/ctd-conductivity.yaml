key: ctd-conductivity
title: CTD conductivity cell
description: >-
  The cell is compared with a reference cell in a bath of seawater of practical salinity near 35, at a series
  of temperatures on ITS-90. New coefficients are fitted by least squares.
instrument_kind: CTD
room:
  temperature: {min: 15, max: 28}
  humidity: {max: 80}
instructions:
  - Before it goes into the bath, record the frequency of the dry cell at the first point.
  - Flush the cell and clear it of bubbles.
  - At each point let the bath settle, then record at least 20 readings of the cell and of the reference.
  - A point at 30 °C can be added where the reference's certificate has a line for it.
roles:
  reference: {label: Reference cell}
  bath: {label: Bath}
items:
  - key: conductivity
    title: Conductivity
    calibrates: {quantity: conductivity, indication: C}
    points: {label: Bath setting, unit: °C, values: [25, 20, 15, 10, 5, 1, -1.6]}
    columns:
      f: {label: Cell frequency, unit: Hz, readings: 20}
      C_ref: {label: Reference conductivity, unit: mS/cm, readings: 20}
      t: {label: Bath temperature, unit: °C}
      f_dry: {label: Dry cell frequency, unit: Hz, once: true}
      t_dry: {label: Dry cell temperature, unit: °C, once: true}
    coefficients:
      channel: conductivity
      forms:
        sbe16: {divisor: 1, wbotc: 0}  # SBE 16 and 19
        sbe4: {divisor: 10, wbotc: 0}  # SBE 4 and 25
        sbe37: {divisor: 1}
    model:
      - F = f * sqrt(1 + WBOTC * t) / f_1
      - C = C_1 * (g + h * F^2 + i * F^3 + j * F^4) / (D * (1 + CTcor * t + CPcor * p))
      - S = salinity(C_ref, t, p)
      - d_bath = conductivity(S, t + d_t, p) - conductivity(S, t, p)
      - E = C - C_ref - d_bath
    unit: mS/cm
    inputs:
      # The method takes a whole step of each display, not half, as the half-width.
      f:
        column: f
        components:
          - {name: sensor noise, kind: type_a}
          - {name: frequency step, kind: rectangular, half_width: 0.001}
      C_ref:
        column: C_ref
        components:
          - {name: reference cell, from: certificate, role: reference, quantity: conductivity, margin: 1, correct: true}
          - {name: reference noise, kind: type_a}
          - {name: reference step, kind: rectangular, half_width: 0.0001}
      d_t:
        label: Temperature at the cell less that at the reference
        value: 0
        unit: °C
        components:
          - {name: bath uniformity, from: certificate, role: bath, quantity: uniformity, at: t, margin: 0.5}
          - {name: bath stability, from: certificate, role: bath, quantity: stability, at: t, margin: 0.5}
      t: {column: t}
      p: {label: Sea pressure, value: 0, unit: dbar}
      g: {coefficient: g}
      h: {coefficient: h}
      i: {coefficient: i}
      j: {coefficient: j}
      CTcor: {coefficient: ctcor, value: 3.25e-6, unit: 1/°C}
      CPcor: {coefficient: cpcor, value: -9.57e-8, unit: 1/dbar}
      WBOTC: {coefficient: wbotc, unit: 1/°C}
      D: {label: Divisor of the family, coefficient: divisor}
      f_1: {label: Unit of the equation's frequency, value: 1, unit: kHz}
      C_1: {label: Unit of the equation's conductivity, value: 10, unit: mS/cm}
    bounds:
      f: {above: 0}
      f_dry: {above: 0}
      C_ref: {min: 0}
      t: {above: -273.15}
      t_dry: {above: -273.15}
    coverage: {probability: 0.95}
    fit:
      curve: seabird_conductivity
      coefficients: [g, h, i, j]
      constants: [CTcor, WBOTC]
      data:
        t: {label: Bath temperature, formula: t, unit: °C, decimals: 4}
        frequency_hz: {label: Frequency, formula: f, unit: Hz, decimals: 3}
        conductivity: {label: Bath conductivity, formula: C_ref, unit: S/m, decimals: 6}
      extra_rows:
        - {label: Dry cell, data: {t: t_dry, frequency_hz: f_dry, conductivity: 0}}
      equation:
        sbe16: ["F = f / 1000, with f in Hz", "C = (g + h·F² + i·F³ + j·F⁴) / (1 + CTcor·t + CPcor·p), in S/m; t in °C, p in dbar"]
        sbe4: ["F = f / 1000, with f in Hz", "C = (g + h·F² + i·F³ + j·F⁴) / (10·(1 + CTcor·t + CPcor·p)), in S/m; t in °C, p in dbar"]
        sbe37: ["F = f·√(1 + WBOTC·t) / 1000, with f in Hz", "C = (g + h·F² + i·F³ + j·F⁴) / (1 + CTcor·t + CPcor·p), in S/m; t in °C, p in dbar"]
    report:
      - {label: Reference, formula: C_ref}
      - {label: Indication, formula: C, unit: mS/cm}
      - {label: "Spread of one reading, 2s", formula: 2 * C, unit: mS/cm, statistic: s, digits: 2}
      - {label: Salinity, formula: S, decimals: 4}
      # ∂S/∂C·u_c as a central difference (GUM 5.1.3, note 2); 0.0015 is the uncertainty of PSS-78's own fit.
      - label: "U of the salinity (k\u00a0=\u00a02)"
        formula: 2 * sqrt(((salinity(C_ref + combined_u, t, p) - salinity(C_ref - combined_u, t, p)) / 2)^2 + 0.0015^2)
        digits: 2
      - {label: Error, formula: E}
    summary:
      - {label: Largest U relative to the conductivity, formula: expanded_U / C_ref, statistic: max, digits: 2, round_up: true}
    note: The error is the indication minus the bath's conductivity.
translations:
  zh-hans:
    CTD conductivity cell: 温盐深仪（CTD）电导池
    The cell is compared with a reference cell in a bath of seawater of practical salinity near 35, at a series of temperatures on ITS-90. New coefficients are fitted by least squares.:
      在实用盐度约为 35 的海水恒温槽中，于一系列温度点（ITS-90）将被校电导池与标准电导池比较，用最小二乘法拟合新系数。
    Before it goes into the bath, record the frequency of the dry cell at the first point.:
      放入恒温槽前，在第一个校准点记录干燥电导池的频率。
    Flush the cell and clear it of bubbles.: 冲洗电导池并排除气泡。
    At each point let the bath settle, then record at least 20 readings of the cell and of the reference.:
      在各校准点待恒温槽稳定后，记录被校电导池和标准器的读数各至少 20 个。
    A point at 30 °C can be added where the reference's certificate has a line for it.:
      若标准器证书给出了相应数据，可增加 30 °C 校准点。
    Reference cell: 标准电导池
    Bath: 恒温槽
    Conductivity: 电导率
    Bath setting: 恒温槽设定值
    Cell frequency: 电导池频率
    Reference conductivity: 标准电导率
    Bath temperature: 槽内温度
    Dry cell frequency: 干燥电导池频率
    Dry cell temperature: 干燥电导池温度
    Temperature at the cell less that at the reference: 电导池处与标准器处的温度差
    Sea pressure: 海水压力
    Divisor of the family: 该系列的除数
    Unit of the equation's frequency: 方程中频率的单位
    Unit of the equation's conductivity: 方程中电导率的单位
    sensor noise: 传感器噪声
    frequency step: 频率分辨力
    reference cell: 标准电导池
    reference noise: 标准器噪声
    reference step: 标准器分辨力
    bath uniformity: 恒温槽均匀性
    bath stability: 恒温槽波动性
    Reference: 标准值
    Indication: 示值
    Spread of one reading, 2s: 单次读数分散性 2s
    Salinity: 盐度
    U of the salinity (k = 2): 盐度的 U（k = 2）
    Error: 示值误差
    Largest U relative to the conductivity: 电导率的最大相对 U
    Frequency: 频率
    Bath conductivity: 槽内电导率
    Dry cell: 干燥电导池
    F = f / 1000, with f in Hz: F = f / 1000，f 的单位为 Hz
    C = (g + h·F² + i·F³ + j·F⁴) / (1 + CTcor·t + CPcor·p), in S/m; t in °C, p in dbar:
      C = (g + h·F² + i·F³ + j·F⁴) / (1 + CTcor·t + CPcor·p)，单位为 S/m；t 的单位为 °C，p 的单位为 dbar
    C = (g + h·F² + i·F³ + j·F⁴) / (10·(1 + CTcor·t + CPcor·p)), in S/m; t in °C, p in dbar:
      C = (g + h·F² + i·F³ + j·F⁴) / (10·(1 + CTcor·t + CPcor·p))，单位为 S/m；t 的单位为 °C，p 的单位为 dbar
    F = f·√(1 + WBOTC·t) / 1000, with f in Hz: F = f·√(1 + WBOTC·t) / 1000，f 的单位为 Hz
    The error is the indication minus the bath's conductivity.:
      示值误差为示值减去槽内电导率。
    CTD: 温盐深仪（CTD）
    conductivity: 电导率
    uniformity: 均匀性
    stability: 波动性
  ru:
    CTD conductivity cell: Датчик электропроводимости CTD-зонда
    The cell is compared with a reference cell in a bath of seawater of practical salinity near 35, at a series of temperatures on ITS-90. New coefficients are fitted by least squares.:
      Ячейку сличают с эталонной в термостате с морской водой практической солёностью около 35 при нескольких температурах по МТШ-90. Новые коэффициенты находят методом наименьших квадратов.
    Before it goes into the bath, record the frequency of the dry cell at the first point.:
      До погружения в термостат запишите в первой точке частоту сухой ячейки.
    Flush the cell and clear it of bubbles.: Промойте ячейку и удалите из неё пузырьки воздуха.
    At each point let the bath settle, then record at least 20 readings of the cell and of the reference.:
      В каждой точке дождитесь стабилизации термостата и снимите не менее чем по 20 отсчётов калибруемой и эталонной ячеек.
    A point at 30 °C can be added where the reference's certificate has a line for it.:
      Точку 30 °C можно добавить, если для неё есть строка в сертификате эталона.
    Reference cell: Эталонная ячейка
    Bath: Термостат
    Conductivity: Удельная электропроводимость
    Bath setting: Уставка термостата
    Cell frequency: Частота ячейки
    Reference conductivity: УЭП по эталону
    Bath temperature: Температура в термостате
    Dry cell frequency: Частота сухой ячейки
    Dry cell temperature: Температура сухой ячейки
    Temperature at the cell less that at the reference: Разность температур у ячейки и у эталона
    Sea pressure: Гидростатическое давление
    Divisor of the family: Делитель для серии датчиков
    Unit of the equation's frequency: Единица частоты в уравнении
    Unit of the equation's conductivity: Единица УЭП в уравнении
    sensor noise: шум датчика
    frequency step: дискретность частоты
    reference cell: эталонная ячейка
    reference noise: шум эталона
    reference step: дискретность эталона
    bath uniformity: неоднородность в термостате
    bath stability: нестабильность термостата
    Reference: Опорное значение
    Indication: Показание
    Spread of one reading, 2s: Разброс отсчётов, 2s
    Salinity: Солёность
    U of the salinity (k = 2): U солёности (k = 2)
    Error: Погрешность
    Largest U relative to the conductivity: Наибольшее отношение U к УЭП
    Frequency: Частота
    Bath conductivity: УЭП в термостате
    Dry cell: Сухая ячейка
    F = f / 1000, with f in Hz: F = f / 1000, где f в Hz
    C = (g + h·F² + i·F³ + j·F⁴) / (1 + CTcor·t + CPcor·p), in S/m; t in °C, p in dbar:
      C = (g + h·F² + i·F³ + j·F⁴) / (1 + CTcor·t + CPcor·p), в S/m; t в °C, p в dbar
    C = (g + h·F² + i·F³ + j·F⁴) / (10·(1 + CTcor·t + CPcor·p)), in S/m; t in °C, p in dbar:
      C = (g + h·F² + i·F³ + j·F⁴) / (10·(1 + CTcor·t + CPcor·p)), в S/m; t в °C, p в dbar
    F = f·√(1 + WBOTC·t) / 1000, with f in Hz: F = f·√(1 + WBOTC·t) / 1000, где f в Hz
    The error is the indication minus the bath's conductivity.:
      Погрешность — разность показания и удельной электропроводимости (УЭП) воды в термостате.
    CTD: CTD-зонд
    conductivity: удельная электропроводимость
    uniformity: неоднородность
    stability: нестабильность
