key: ctd-temperature-frequency
title: CTD temperature channel, by frequency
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
    points: {label: Bath setting, unit: °C, values: [-1.5, 1, 4.5, 8, 11.5, 15, 18.5, 22, 25.5, 29, 32.5]}
    columns:
      f: {label: Sensor frequency, unit: Hz, readings: 10}
      t_ref: {label: Reference reading, unit: °C, readings: 10}
    coefficients:
      channel: temperature
      forms: {sbe3: {}}
    model:
      - x = log(f_0 / f)
      - t = celsius(T_1 / (g + h * x + i * x^2 + j * x^3))
      - E = t - t_ref
    unit: °C
    inputs:
      f:
        column: f
        components:
          - {name: sensor noise, kind: type_a}
          - {name: frequency step, kind: resolution, step: 0.001}
      f_0: {coefficient: f0, value: 1000, unit: Hz}
      g: {coefficient: g}
      h: {coefficient: h}
      i: {coefficient: i}
      j: {coefficient: j}
      t_ref:
        column: t_ref
        components:
          - {name: reference, from: certificate, role: reference, quantity: temperature, margin: 0.5, correct: true}
          - {name: reference noise, kind: type_a}
          - {name: bath uniformity, from: certificate, role: bath, quantity: uniformity, margin: 0.5}
          - {name: bath stability, from: certificate, role: bath, quantity: stability, margin: 0.5}
      T_1: {label: Unit of the equation's temperature, value: 1, unit: K}
    bounds:
      f: {above: 0}
      t_ref: {above: -273.15}
    coverage: {probability: 0.95}
    fit:
      curve: polynomial
      degree: 3
      coefficients: [g, h, i, j]
      data:
        x: {label: x, formula: x, decimals: 8}
        y: {label: K / T of the bath, formula: T_1 / kelvin(t_ref), decimals: 11}
      equation:
        sbe3: ["x = ln(f0 / f)", "t = 1 / (g + h·x + i·x² + j·x³) − 273.15, in °C"]
    report:
      - {label: Reference, formula: t_ref}
      - {label: Frequency, formula: f, decimals: 3}
      - {label: Indication, formula: t}
      - {label: Error, formula: E}
    note: The error is the indication minus the bath's temperature.
translations:
  zh-hans:
    CTD temperature channel, by frequency: 温盐深仪（CTD）温度通道（频率输出）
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
    Sensor frequency: 传感器频率
    Reference reading: 标准器读数
    Unit of the equation's temperature: 方程中温度的单位
    sensor noise: 传感器噪声
    frequency step: 频率分辨力
    reference: 标准器
    reference noise: 标准器噪声
    bath uniformity: 恒温槽均匀性
    bath stability: 恒温槽波动性
    Reference: 标准值
    Frequency: 频率
    Indication: 示值
    Error: 示值误差
    x: x
    K / T of the bath: 恒温槽的 K / T
    x = ln(f0 / f): x = ln(f0 / f)
    t = 1 / (g + h·x + i·x² + j·x³) − 273.15, in °C: t = 1 / (g + h·x + i·x² + j·x³) − 273.15，单位为 °C
    The error is the indication minus the bath's temperature.:
      示值误差为示值减去槽内温度。
    temperature: 温度
    uniformity: 均匀性
    stability: 波动性
  ru:
    CTD temperature channel, by frequency: Канал температуры CTD-зонда, по частоте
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
    Sensor frequency: Частота датчика
    Reference reading: Показание эталона
    Unit of the equation's temperature: Единица температуры в уравнении
    sensor noise: шум датчика
    frequency step: дискретность частоты
    reference: эталон
    reference noise: шум эталона
    bath uniformity: неоднородность в термостате
    bath stability: нестабильность термостата
    Reference: Опорное значение
    Frequency: Частота
    Indication: Показание
    Error: Погрешность
    x: x
    K / T of the bath: K / T термостата
    x = ln(f0 / f): x = ln(f0 / f)
    t = 1 / (g + h·x + i·x² + j·x³) − 273.15, in °C: t = 1 / (g + h·x + i·x² + j·x³) − 273.15, в °C
    The error is the indication minus the bath's temperature.:
      Погрешность — разность показания и температуры в термостате.
    temperature: температура
    uniformity: неоднородность
    stability: нестабильность
