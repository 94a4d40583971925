key: pressure-gauge
title: Pressure gauge, rising and falling
description: >-
  The gauge is compared with a reference on the same pressure line, in three cycles of rising and falling
  pressure. Pressures are gauge pressures.
instrument_kind: pressure gauge
room:
  temperature: {min: 18, max: 28}
  humidity: {max: 80}
instructions:
  - Mount the gauge in its working position, level with the reference. Load it to full scale, vent it, and zero both.
  - Raise the pressure from point to point without overshooting, hold it at the top, and lower it the same way.
  - Run three cycles. At a point, set the reference to the same reading each time, then read the gauge.
roles:
  reference: {label: Reference gauge}
items:
  - key: pressure
    title: Pressure
    calibrates: {quantity: pressure, indication: p_ind}
    points: {label: Set pressure, unit: bar, values: [0, 25, 50, 75, 100], percent_of_range: true}
    columns:
      p_ref: {label: Reference reading, unit: bar}
      p_up: {label: Rising, unit: bar, readings: 3}
      p_down: {label: Falling, unit: bar, readings: 3}
    model:
      - h = p_down - p_up
      - p_ind = (p_up + p_down) / 2 + δ_h * h / 2
      - E = p_ind - p_ref
    unit: bar
    inputs:
      p_up:
        column: p_up
        components:
          - {name: repeatability, kind: type_a}
          - {name: resolution, from: instrument, times: 2}
      p_down:
        column: p_down
        components:
          - {name: repeatability, kind: type_a}
          - {name: resolution, from: instrument, times: 2}
      δ_h:
        label: Place between the rising and the falling indication
        value: 0
        components:
          - {name: hysteresis, kind: rectangular, half_width: 1}
      p_ref:
        column: p_ref
        components:
          - {name: reference, from: certificate, role: reference, quantity: pressure, margin: 0.01, correct: true}
    bounds:
      p_ref: {min: -1.1}  # a full vacuum, under the highest atmospheric pressure
    coverage: {probability: 0.9545}
    report:
      - {label: Reference, formula: p_ref}
      - {label: "Error, rising", formula: p_up - p_ref}
      - {label: "Error, falling", formula: p_down - p_ref}
      - {label: Hysteresis, formula: h}
      - {label: Mean error, formula: E}
    summary:
      - {label: Largest hysteresis, formula: abs(h), statistic: max}
    note: An error is the indication minus the reference. U belongs to the mean error, and includes the hysteresis.
translations:
  zh-hans:
    Pressure gauge, rising and falling: 压力表（升压和降压）
    The gauge is compared with a reference on the same pressure line, in three cycles of rising and falling pressure. Pressures are gauge pressures.:
      将压力表与标准器接入同一压力管路进行比较，做 3 个升压、降压循环。压力均为表压。
    Mount the gauge in its working position, level with the reference. Load it to full scale, vent it, and zero both.:
      按工作位置安装压力表，使其与标准器等高。加压至满量程后泄压，再将两者调零。
    Raise the pressure from point to point without overshooting, hold it at the top, and lower it the same way.:
      逐点升压，不得过冲；在上限处保压，再以同样方式降压。
    Run three cycles. At a point, set the reference to the same reading each time, then read the gauge.:
      做 3 个循环。在同一校准点，每次将标准器调至相同读数，再读取压力表示值。
    Reference gauge: 标准压力计
    Pressure: 压力
    Set pressure: 设定压力
    Reference reading: 标准器读数
    Rising: 升压
    Falling: 降压
    Place between the rising and the falling indication:
      在升压与降压示值之间的位置
    repeatability: 重复性
    resolution: 分辨力
    hysteresis: 回程误差
    reference: 标准器
    Reference: 标准值
    Error, rising: 升压误差
    Error, falling: 降压误差
    Hysteresis: 回程误差
    Mean error: 平均误差
    Largest hysteresis: 最大回程误差
    An error is the indication minus the reference. U belongs to the mean error, and includes the hysteresis.:
      示值误差为示值减去标准值。U 为平均误差的扩展不确定度，已计入回程误差。
    pressure gauge: 压力表
    pressure: 压力
  ru:
    Pressure gauge, rising and falling: Манометр, прямой и обратный ход
    The gauge is compared with a reference on the same pressure line, in three cycles of rising and falling pressure. Pressures are gauge pressures.:
      Манометр сличают с эталоном, подключённым к той же линии, в трёх циклах повышения и понижения давления. Давление избыточное.
    Mount the gauge in its working position, level with the reference. Load it to full scale, vent it, and zero both.:
      Установите манометр в рабочее положение на одном уровне с эталоном. Поднимите давление до верхнего предела измерений, сбросьте его и установите нуль обоих приборов.
    Raise the pressure from point to point without overshooting, hold it at the top, and lower it the same way.:
      Повышайте давление от точки к точке, не переходя заданных значений, выдержите в верхней точке и так же понижайте.
    Run three cycles. At a point, set the reference to the same reading each time, then read the gauge.:
      Выполните три цикла. В каждой точке всякий раз устанавливайте одно и то же показание эталона, затем снимайте показание манометра.
    Reference gauge: Эталонный манометр
    Pressure: Давление
    Set pressure: Заданное давление
    Reference reading: Показание эталона
    Rising: Прямой ход
    Falling: Обратный ход
    Place between the rising and the falling indication:
      Положение между показаниями прямого и обратного хода
    repeatability: повторяемость
    resolution: разрешение
    hysteresis: вариация показаний
    reference: эталон
    Reference: Опорное значение
    Error, rising: Погрешность, прямой ход
    Error, falling: Погрешность, обратный ход
    Hysteresis: Вариация
    Mean error: Средняя погрешность
    Largest hysteresis: Наибольшая вариация
    An error is the indication minus the reference. U belongs to the mean error, and includes the hysteresis.:
      Погрешность — разность показания и опорного значения. U относится к средней погрешности и учитывает вариацию показаний.
    pressure gauge: манометр
    pressure: давление
