key: salinity-sensor
title: Salinity sensor, on site
description: >-
  The sensor and a reference salinometer are compared directly in one bath of the same seawater,
  at a series of bath temperatures.
instrument_kind: salinity sensor
on_site: true
room:
  temperature: {min: 18, max: 22}
  humidity: {max: 70}
instructions:
  - Put the sensor and the reference in the bath, and fill it until both probes are covered.
  - Take the temperatures in one direction only, rising or falling.
  - At each point let the bath settle, then read the reference once and the sensor at least ten times.
roles:
  salinometer: {label: Reference salinometer}
items:
  - key: salinity
    title: Practical salinity
    # Every point is at one salinity, so the errors cannot serve as a table of corrections.
    calibrates: {quantity: salinity, indication: S_ind, as_limit: true}
    points: {label: Bath setting, unit: °C, values: [5, 10, 15, 20, 25, 30], order: one_direction}
    columns:
      S_ind: {label: Sensor reading, readings: 10}
      S_ref: {label: Reference reading}
    model: E = S_ind - S_ref
    inputs:
      S_ind:
        column: S_ind
        components:
          - {name: repeatability, kind: type_a, larger_of: sensor}
          - {name: resolution, from: instrument, larger_of: sensor}
      S_ref:
        column: S_ref
        components:
          - name: reference salinometer
            from: certificate
            role: salinometer
            quantity: salinity
            margin: 0.5
            correct: true
            together: true
            reliability: 0.1
          - {name: surroundings, kind: rectangular, half_width: 0.0005, relative: true, reliability: 0.2}
          - {name: operator, kind: rectangular, half_width: 0.002, relative: true, reliability: 0.2}
          - {name: bath, kind: rectangular, half_width: 0.0004, relative: true, reliability: 0.1}
    bounds:
      S_ref: {min: 0}
    coverage: {k: 2}
    report:
      - {label: Reference, formula: S_ref}
      - {label: Indication, formula: S_ind}
      - {label: Error, formula: E}
    summary:
      - {label: Mean absolute error, formula: abs(E), statistic: mean}
    note: The error is the indication minus the reference. Practical salinity (PSS-78) has no unit.
translations:
  zh-hans:
    Salinity sensor, on site: 盐度传感器（现场校准）
    The sensor and a reference salinometer are compared directly in one bath of the same seawater, at a series of bath temperatures.:
      在同一恒温槽的同一海水中，于一系列温度点将传感器与标准盐度计直接比较。
    Put the sensor and the reference in the bath, and fill it until both probes are covered.:
      将传感器和标准器放入恒温槽，注入海水至两个探头均被浸没。
    Take the temperatures in one direction only, rising or falling.:
      温度只沿一个方向变化：升温或降温。
    At each point let the bath settle, then read the reference once and the sensor at least ten times.:
      在各校准点待恒温槽稳定后，读取标准器示值 1 次、传感器示值至少 10 次。
    Reference salinometer: 标准盐度计
    Practical salinity: 实用盐度
    Bath setting: 恒温槽设定值
    Sensor reading: 传感器读数
    Reference reading: 标准器读数
    repeatability: 重复性
    resolution: 分辨力
    reference salinometer: 标准盐度计
    surroundings: 测量环境
    operator: 测量人员
    bath: 恒温槽
    Reference: 标准值
    Indication: 示值
    Error: 示值误差
    Mean absolute error: 误差绝对值的平均值
    The error is the indication minus the reference. Practical salinity (PSS-78) has no unit.:
      示值误差为示值减去标准值。实用盐度（PSS-78）无单位。
    salinity sensor: 盐度传感器
    salinity: 盐度
  ru:
    Salinity sensor, on site: Датчик солёности, на месте эксплуатации
    The sensor and a reference salinometer are compared directly in one bath of the same seawater, at a series of bath temperatures.:
      Датчик непосредственно сличают с эталонным солемером в одном термостате с морской водой при нескольких температурах.
    Put the sensor and the reference in the bath, and fill it until both probes are covered.:
      Поместите датчик и эталон в термостат и заполните его так, чтобы вода покрыла оба зонда.
    Take the temperatures in one direction only, rising or falling.:
      "Проходите точки температуры в одном направлении: по возрастанию или по убыванию."
    At each point let the bath settle, then read the reference once and the sensor at least ten times.:
      В каждой точке дождитесь стабилизации термостата, снимите один отсчёт по эталону и не менее десяти по датчику.
    Reference salinometer: Эталонный солемер
    Practical salinity: Практическая солёность
    Bath setting: Уставка термостата
    Sensor reading: Показание датчика
    Reference reading: Показание эталона
    repeatability: повторяемость
    resolution: разрешение
    reference salinometer: эталонный солемер
    surroundings: окружающая среда
    operator: оператор
    bath: термостат
    Reference: Опорное значение
    Indication: Показание
    Error: Погрешность
    Mean absolute error: Средний модуль погрешности
    The error is the indication minus the reference. Practical salinity (PSS-78) has no unit.:
      Погрешность — разность показания и опорного значения. Практическая солёность (ПШС-78) — безразмерная величина.
    salinity sensor: датчик солёности
    salinity: солёность
