key: hygrometer
title: Hygrometer in the humidity rig
description: >-
  The hygrometer is compared with a ventilated reference psychrometer in a humidity chamber.
instrument_kind: hygrometer
instructions:
  - Put the hygrometer's probe in the chamber's working space, clear of the psychrometer's exhaust.
  - Wet the psychrometer's wick with distilled water, and start its fan.
  - At each point let the chamber settle, then read the two in turn, ten times each.
  - The rig's repeatability is pooled over the points, so the budgets appear when every point is read or skipped.
roles:
  psychrometer: {label: Reference psychrometer}
items:
  - key: humidity
    title: Relative humidity
    calibrates: {quantity: humidity, indication: H_ind}
    points: {label: Chamber setting, unit: "%RH", values: [90, 50, 30]}
    columns:
      H_ind: {label: Hygrometer reading, unit: "%RH", readings: 10}
      H_ref: {label: Psychrometer reading, unit: "%RH", readings: 10}
    model:
      - H = H_ref + d_chamber
      - E = H_ind - H
    unit: "%RH"
    inputs:
      H_ind:
        column: H_ind
        components:
          - {name: repeatability, kind: type_a}
          - {name: resolution, from: instrument}
      H_ref:
        column: H_ref
        components:
          # The readings already hold the chamber's fluctuation, so it has no line of its own.
          - {name: repeatability of the rig, from: readings, columns: H_ref, pool_points: true, averaged: 1}
          - {name: psychrometer, from: certificate, role: psychrometer, quantity: humidity, margin: 2, correct: true}
          - {name: stability of the psychrometer, from: history, role: psychrometer, quantity: humidity}
      d_chamber:
        label: Difference across the chamber
        value: 0
        unit: "%RH"
        components:
          - {name: chamber uniformity, kind: arcsine, half_width: 1.0}
    bounds:
      H_ref: {min: 0, max: 100}
    coverage: {k: 2}
    report:
      - {label: Reference, formula: H}
      - {label: Indication, formula: H_ind}
      - {label: Error, formula: E}
    note: The error is the indication minus the reference.
translations:
  zh-hans:
    Hygrometer in the humidity rig: 湿度计（用湿度标准装置校准）
    The hygrometer is compared with a ventilated reference psychrometer in a humidity chamber.:
      在湿度箱中将湿度计与标准通风干湿表比较。
    Put the hygrometer's probe in the chamber's working space, clear of the psychrometer's exhaust.:
      将湿度计探头置于湿度箱工作区域内，避开干湿表的排气。
    Wet the psychrometer's wick with distilled water, and start its fan.:
      用蒸馏水润湿干湿表的纱布，启动通风器。
    At each point let the chamber settle, then read the two in turn, ten times each.:
      在各校准点待湿度箱稳定后，交替读取两者示值，各 10 次。
    The rig's repeatability is pooled over the points, so the budgets appear when every point is read or skipped.:
      装置的重复性由各校准点合并计算，所有校准点均已读数或跳过后才显示不确定度概算。
    Reference psychrometer: 标准通风干湿表
    Relative humidity: 相对湿度
    Chamber setting: 湿度箱设定值
    Hygrometer reading: 湿度计读数
    Psychrometer reading: 干湿表读数
    Difference across the chamber: 箱内湿度差
    repeatability: 重复性
    resolution: 分辨力
    repeatability of the rig: 装置的重复性
    psychrometer: 干湿表
    stability of the psychrometer: 干湿表的稳定性
    chamber uniformity: 湿度箱均匀性
    Reference: 标准值
    Indication: 示值
    Error: 示值误差
    The error is the indication minus the reference.: 示值误差为示值减去标准值。
    hygrometer: 湿度计
    humidity: 湿度
  ru:
    Hygrometer in the humidity rig: Гигрометр в установке влажности
    The hygrometer is compared with a ventilated reference psychrometer in a humidity chamber.:
      Гигрометр сличают с эталонным аспирационным психрометром в камере влажности.
    Put the hygrometer's probe in the chamber's working space, clear of the psychrometer's exhaust.:
      Поместите зонд гигрометра в рабочий объём камеры вне потока воздуха из психрометра.
    Wet the psychrometer's wick with distilled water, and start its fan.:
      Смочите фитиль психрометра дистиллированной водой и включите вентилятор.
    At each point let the chamber settle, then read the two in turn, ten times each.:
      В каждой точке дождитесь стабилизации камеры и поочерёдно снимите по десять отсчётов обоих приборов.
    The rig's repeatability is pooled over the points, so the budgets appear when every point is read or skipped.:
      Повторяемость установки оценивают по всем точкам вместе, поэтому бюджеты появятся, когда каждая точка будет измерена или пропущена.
    Reference psychrometer: Эталонный психрометр
    Relative humidity: Относительная влажность
    Chamber setting: Уставка камеры
    Hygrometer reading: Показание гигрометра
    Psychrometer reading: Показание психрометра
    Difference across the chamber: Перепад по объёму камеры
    repeatability: повторяемость
    resolution: разрешение
    repeatability of the rig: повторяемость установки
    psychrometer: психрометр
    stability of the psychrometer: нестабильность психрометра
    chamber uniformity: неоднородность в камере
    Reference: Опорное значение
    Indication: Показание
    Error: Погрешность
    The error is the indication minus the reference.: Погрешность — разность показания и опорного значения.
    hygrometer: гигрометр
    humidity: влажность
