key: ctd-temperature-counts
title: CTD temperature channel, by counts
description: >-
  The thermistor is compared with a reference thermometer in a stirred bath. New coefficients are fitted by
  least squares to the reciprocal of the thermodynamic temperature, on ITS-90.
room:
  temperature: {min: 15, max: 28}
  humidity: {max: 80}
instructions:
  - Immerse the sensor and the reference to the same depth, close together.
  - At each point let the bath settle, then record ten readings of each.
roles:
  reference: {label: Reference thermometer}
  bath: {label: Bath}
items:
  - key: temperature
    title: Temperature
    calibrates: {quantity: temperature, indication: t}
    points: {label: Bath setting, unit: °C, values: [1, 4.5, 15, 18.5, 24, 29, 32.5]}
    columns:
      n: {label: Sensor counts, readings: 10}
      t_ref: {label: Reference reading, unit: °C, readings: 10}
    coefficients:
      channel: temperature
      forms: {sbe16: {}}
    model:
      - MV = (n - 524288) / 1.6e7
      - R = (MV * 2.9e9 + 1.024e8) / (2.048e4 - MV * 2.0e5)
      - x = log(R)
      - t = celsius(T_1 / (a0 + a1 * x + a2 * x^2 + a3 * x^3))
      - E = t - t_ref
    unit: °C
    inputs:
      n:
        column: n
        components:
          - {name: sensor noise, kind: type_a}
          - {name: one count, kind: resolution, step: 1}
      a0: {coefficient: a0}
      a1: {coefficient: a1}
      a2: {coefficient: a2}
      a3: {coefficient: a3}
      t_ref:
        column: t_ref
        components:
          - {name: reference, from: certificate, role: reference, quantity: temperature, margin: 0.5, correct: true}
          - {name: reference noise, kind: type_a}
          - {name: bath uniformity, from: certificate, role: bath, quantity: uniformity, margin: 0.5}
          - {name: bath stability, from: certificate, role: bath, quantity: stability, margin: 0.5}
      T_1: {label: Unit of the equation's temperature, value: 1, unit: K}
    bounds:
      n: {min: 0}
      t_ref: {above: -273.15}
    coverage: {probability: 0.95}
    fit:
      curve: polynomial
      degree: 3
      coefficients: [a0, a1, a2, a3]
      data:
        x: {label: x, formula: x, decimals: 8}
        y: {label: K / T of the bath, formula: T_1 / kelvin(t_ref), decimals: 11}
      equation:
        sbe16: ["x = ln R, with R from the counts as in the model", "t = 1 / (a0 + a1·x + a2·x² + a3·x³) − 273.15, in °C"]
    report:
      - {label: Reference, formula: t_ref}
      - {label: Counts, formula: n, decimals: 1}
      - {label: Indication, formula: t}
      - {label: Error, formula: E}
    note: The error is the indication minus the bath's temperature.
translations:
  zh-hans:
    CTD temperature channel, by counts: 温盐深仪（CTD）温度通道（计数值输出）
    The thermistor is compared with a reference thermometer in a stirred bath. New coefficients are fitted by least squares to the reciprocal of the thermodynamic temperature, on ITS-90.:
      在带搅拌的恒温槽中将热敏电阻与标准温度计比较，用最小二乘法对热力学温度（ITS-90）的倒数拟合新系数。
    Immerse the sensor and the reference to the same depth, close together.:
      将传感器与标准器相互靠近，浸入相同深度。
    At each point let the bath settle, then record ten readings of each.:
      在各校准点待恒温槽稳定后，各记录 10 个读数。
    Reference thermometer: 标准温度计
    Bath: 恒温槽
    Temperature: 温度
    Bath setting: 恒温槽设定值
    Sensor counts: 传感器计数值
    Reference reading: 标准器读数
    Unit of the equation's temperature: 方程中温度的单位
    sensor noise: 传感器噪声
    one count: 计数分辨力
    reference: 标准器
    reference noise: 标准器噪声
    bath uniformity: 恒温槽均匀性
    bath stability: 恒温槽波动性
    Reference: 标准值
    Counts: 计数值
    Indication: 示值
    Error: 示值误差
    x: x
    K / T of the bath: 恒温槽的 K / T
    x = ln R, with R from the counts as in the model: x = ln R，R 按测量模型由计数值求得
    t = 1 / (a0 + a1·x + a2·x² + a3·x³) − 273.15, in °C:
      t = 1 / (a0 + a1·x + a2·x² + a3·x³) − 273.15，单位为 °C
    The error is the indication minus the bath's temperature.:
      示值误差为示值减去槽内温度。
    temperature: 温度
    uniformity: 均匀性
    stability: 波动性
  ru:
    CTD temperature channel, by counts: Канал температуры CTD-зонда, по коду АЦП
    The thermistor is compared with a reference thermometer in a stirred bath. New coefficients are fitted by least squares to the reciprocal of the thermodynamic temperature, on ITS-90.:
      Термистор сличают с эталонным термометром в термостате с перемешиванием. Новые коэффициенты находят методом наименьших квадратов для величины, обратной термодинамической температуре, по МТШ-90.
    Immerse the sensor and the reference to the same depth, close together.:
      Погрузите датчик и эталон рядом друг с другом на одну глубину.
    At each point let the bath settle, then record ten readings of each.:
      В каждой точке дождитесь стабилизации термостата и снимите по десять отсчётов датчика и эталона.
    Reference thermometer: Эталонный термометр
    Bath: Термостат
    Temperature: Температура
    Bath setting: Уставка термостата
    Sensor counts: Код АЦП датчика
    Reference reading: Показание эталона
    Unit of the equation's temperature: Единица температуры в уравнении
    sensor noise: шум датчика
    one count: единица кода АЦП
    reference: эталон
    reference noise: шум эталона
    bath uniformity: неоднородность в термостате
    bath stability: нестабильность термостата
    Reference: Опорное значение
    Counts: Код АЦП
    Indication: Показание
    Error: Погрешность
    x: x
    K / T of the bath: K / T термостата
    x = ln R, with R from the counts as in the model: x = ln R, где R находят по коду АЦП согласно модели
    t = 1 / (a0 + a1·x + a2·x² + a3·x³) − 273.15, in °C:
      t = 1 / (a0 + a1·x + a2·x² + a3·x³) − 273.15, в °C
    The error is the indication minus the bath's temperature.:
      Погрешность — разность показания и температуры в термостате.
    temperature: температура
    uniformity: неоднородность
    stability: нестабильность
